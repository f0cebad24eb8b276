// Command playground builds a web site on which mcfc runs in the browser, as WebAssembly.
// Run it from a clone of the project:
//
//	go run ./cmd/playground           serves the site on this computer
//	go run ./cmd/playground -o DIR    writes it to a folder, for any web server to host
package main

import (
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"strconv"
	"time"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("playground: ")
	folder := flag.String("o", "", "write the site to this `folder`, and do not serve it")
	port := flag.Int("port", 8080, "the `port` to serve on; 0 takes any free one")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	s, err := buildSite()
	switch {
	case err != nil:
	case *folder != "":
		err = s.writeTo(*folder)
	default:
		err = serve(s, *port)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// serve listens on the loopback address, so no other computer can reach the site.
func serve(s site, port int) error {
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return fmt.Errorf("%w; choose another port with -port", err)
	}
	fmt.Printf("The playground is at http://%s/. Press Ctrl+C to stop.\n", listener.Addr())
	server := http.Server{Handler: s, ReadHeaderTimeout: 10 * time.Second}
	return server.Serve(listener)
}
