package lsp_test

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/build"
	"io"
	"net/textproto"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"mcfc/cmd/mcfc/internal/lsp"
	"mcfc/internal/text"
	"mcfc/internal/tools/testkit"
)

// A client talks to a server through pipes.
type client struct {
	t   testing.TB
	in  io.Writer
	out *textproto.Reader
}

type message struct {
	ID     json.RawMessage
	Result json.RawMessage
	Params json.RawMessage
	Error  struct {
		Code    int
		Message string
	}
}

func connect(t testing.TB) *client {
	fromClient, toServer := io.Pipe()
	fromServer, toClient := io.Pipe()
	ended := make(chan error)
	go func() { ended <- lsp.Serve(context.Background(), fromClient, toClient) }()
	c := &client{t, toServer, textproto.NewReader(bufio.NewReader(fromServer))}
	hello := c.ask("initialize", `{}`)
	if !strings.Contains(string(hello.Result), `"renameProvider":true`) {
		t.Fatalf("capabilities: %s", hello.Result)
	}
	t.Cleanup(func() {
		c.ask("shutdown", `null`)
		c.send(`{"jsonrpc":"2.0","method":"exit"}`)
		testkit.NoError(t, <-ended)
	})
	return c
}

func (c *client) send(body string) {
	_, err := fmt.Fprintf(c.in, "Content-Length: %d\r\n\r\n%s", len(body), body)
	testkit.NoError(c.t, err)
}

func (c *client) receive() (m message) {
	header, err := c.out.ReadMIMEHeader()
	testkit.NoError(c.t, err)
	length, err := strconv.Atoi(header.Get("Content-Length"))
	testkit.NoError(c.t, err)
	body := make([]byte, length)
	_, err = io.ReadFull(c.out.R, body)
	testkit.NoError(c.t, errors.Join(err, json.Unmarshal(body, &m)))
	return m
}

func (c *client) ask(method, params string) message {
	c.send(fmt.Sprintf(`{"jsonrpc":"2.0","id":1,"method":%q,"params":%s}`, method, params))
	return c.receive()
}

// at asks about a place in g.mcfg.
func (c *client) at(method string, line, column int, more string) message {
	return c.ask("textDocument/"+method,
		fmt.Sprintf(`{"textDocument":{"uri":"g.mcfg"},"position":{"line":%d,"character":%d}%s}`, line, column, more))
}

// edit opens or changes a file, and returns the code and the range of each diagnostic.
func (c *client) edit(method, uri, text string) (found []string) {
	quoted, err := json.Marshal(text)
	testkit.NoError(c.t, err)
	c.send(fmt.Sprintf(`{"jsonrpc":"2.0","method":"textDocument/%s","params":{"textDocument":{"uri":%q,"text":%s},"contentChanges":[{"text":%[3]s}]}}`, method, uri, quoted))
	var params struct {
		Diagnostics []struct {
			Code  string
			Range protocol.Range
		}
	}
	testkit.NoError(c.t, json.Unmarshal(c.receive().Params, &params))
	for _, d := range params.Diagnostics {
		found = append(found, fmt.Sprint(d.Code, d.Range))
	}
	return found
}

// ranges returns those in a result, as line:start-end.
func ranges(m message) (all []string) {
	pattern := regexp.MustCompile(`"start":\{"line":(\d+),"character":(\d+)\},"end":\{"line":\d+,"character":(\d+)`)
	for _, r := range pattern.FindAllStringSubmatch(string(m.Result), -1) {
		all = append(all, r[1]+":"+r[2]+"-"+r[3])
	}
	return all
}

func has(t *testing.T, text json.RawMessage, part string) {
	t.Helper()
	if !strings.Contains(string(text), part) {
		t.Errorf("%s lacks %s", text, part)
	}
}

// The first terminal is two units of UTF-16, and the second is not in NFC.
const source = "S(\"😀\" \"e\u0301\" x y) <- Pair(x, y)\r\nPair(\"a\" x, y) <- Pair(x, y)\r\nPair(\"a\", \"\")\r\n"

func TestNamesInUTF16(t *testing.T) {
	c := connect(t)
	testkit.Equal(t, "diagnostics", c.edit("didOpen", "g.mcfg", source), nil)
	testkit.Equal(t, "definition", ranges(c.at("definition", 0, 21, "")), []string{"1:0-4", "2:0-4"})
	testkit.Equal(t, "references", ranges(c.at("references", 2, 4, `,"context":{"includeDeclaration":false}`)),
		[]string{"0:20-24", "1:18-22"})
	testkit.Equal(t, "a variable's definition", ranges(c.at("definition", 0, 12, "")), []string{"0:25-26"})
	testkit.Equal(t, "a variable's renaming", ranges(c.at("rename", 1, 9, `,"newName":"z"`)),
		[]string{"1:9-10", "1:23-24"})
	has(t, c.at("rename", 1, 0, `,"newName":"two words"`).Result, "`two words`")
	testkit.Equal(t, "a clash", c.at("rename", 1, 0, `,"newName":"S"`).Error.Message, "the name S is taken")
	has(t, c.at("hover", 1, 1, "").Result, `Pair has fan-out 2\na shortest tuple: (\"a\", \"\")`)
	has(t, c.at("formatting", 0, 0, "").Result, `"newText":"start S\nS(`)
}

func TestARenamingNeverChangesTheLanguage(t *testing.T) {
	c := connect(t)
	c.edit("didOpen", "g.mcfg", "S -> aSb | c\n")
	testkit.Equal(t, "to a letter", ranges(c.at("rename", 0, 0, `,"newName":"T"`)), []string{"0:0-1", "0:6-7"})
	for _, name := range []string{"Long", "c", ""} {
		testkit.Fails(t, errors.New(c.at("rename", 0, 0, fmt.Sprintf(`,"newName":%q`, name)).Error.Message),
			"read differently")
	}
}

func TestAHalfTypedRule(t *testing.T) {
	c := connect(t)
	c.edit("didOpen", "g.mcfg", source)
	testkit.Equal(t, "diagnostics", c.edit("didChange", "g.mcfg", source+`S("😀" zz) <- Pair(x, y)`+"\nS(x) <- Pa"),
		[]string{"unbound{{3 7} {3 9}}", "syntax{{4 10} {4 10}}"})
	has(t, c.at("completion", 4, 10, "").Result, `"label":"Pair"`)
	has(t, c.at("hover", 1, 1, "").Result, "fan-out 2")
	testkit.Equal(t, "formatting", string(c.at("formatting", 0, 0, "").Result), "null")
	runes := []rune(source + "`a b` -> \"x\" @ 1/2 | | `a b` S\nstart S")
	for end := range runes {
		c.edit("didChange", "g.mcfg", string(runes[:end]))
		for _, method := range []string{"hover", "completion", "references", "formatting"} {
			testkit.Equal(t, method, c.at(method, end%5, end%30, "").Error.Message, "")
		}
	}
}

func TestAutomata(t *testing.T) {
	c := connect(t)
	testkit.Equal(t, "diagnostics",
		c.edit("didOpen", "m.tsa",
			"restriction 1\nstart q\nfinal q\nq \"a\" @ jump -> q"), []string{"syntax{{3 8} {3 12}}"})
	c.edit("didChange", "m.tsa", "restriction   1\nstart q\nfinal q")
	has(t, c.ask("textDocument/formatting", `{"textDocument":{"uri":"m.tsa"}}`).Result, `"newText":"restriction 1\n`)
}

func TestSemanticTokens(t *testing.T) {
	c := connect(t)
	c.edit("didOpen", "g.mcfg", "S(\"😀\" x) <- A(x) # why\nA(\"\") @ 1")
	has(t, c.ask("textDocument/semanticTokens/full", `{"textDocument":{"uri":"g.mcfg"}}`).Result,
		"[0,0,1,1,0,0,2,4,3,0,0,5,1,2,0,0,6,1,1,0,0,2,1,2,0,0,3,5,5,0,1,0,1,1,0,0,2,2,3,0,0,6,1,4,0]")
}

func TestMalformedMessages(t *testing.T) {
	c := connect(t)
	for body, code := range map[string]int{
		"":                         -32700,
		"{":                        -32700,
		"[]":                       -32600,
		`{"id":{},"method":3}`:     -32600,
		`{"jsonrpc":"2.0","id":5}`: -32600,
		`{"jsonrpc":"1.0","id":5,"method":"shutdown"}`:   -32600,
		`{"jsonrpc":"2.0","id":5,"method":"initialize"}`: -32600,
	} {
		c.send(body)
		testkit.Equal(t, body, c.receive().Error.Code, code)
	}
	_, err := io.WriteString(c.in, "noise\r\n\r\nContent-Length: -5\r\n\r\nContent-Length: 99999999999999\r\n\r\n{}")
	testkit.NoError(t, err)
	testkit.Equal(t, "a method", c.ask("no/such", `{}`).Error.Code, -32601)
	testkit.Equal(t, "parameters", c.ask("textDocument/hover", `7`).Error.Code, -32602)
	testkit.Equal(t, "a closed file", c.at("hover", 0, 0, "").Error.Message, "g.mcfg is not open")
}

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

const initialize = `{"jsonrpc":"2.0","id":0,"method":"initialize","params":{}}`

func TestIDsComeBackAsTheyWereSent(t *testing.T) {
	c := connect(t)
	for _, id := range []string{"-1", `"x"`, "18446744073709551616", "null"} {
		c.send(`{"jsonrpc":"2.0","id":` + id + `,"method":"no/such"}`)
		testkit.Equal(t, "id", string(c.receive().ID), id)
	}
}

func TestARequestBeforeInitialize(t *testing.T) {
	var out strings.Builder
	err := lsp.Serve(t.Context(), strings.NewReader(framed(`{"jsonrpc":"2.0","id":1,"method":"shutdown"}`)), &out)
	testkit.Equal(t, "no shutdown", errors.Is(err, lsp.ErrNoShutdown), true)
	has(t, []byte(out.String()), "-32002")
}

// The server is held in its first answer until all the other messages have been read.
func TestOnlyTheLastOfSomeEditsIsCheckedAndRequestsCanBeCancelled(t *testing.T) {
	fromClient, toServer := io.Pipe()
	fromServer, toClient := io.Pipe()
	go func() { toClient.CloseWithError(lsp.Serve(t.Context(), fromClient, toClient)) }()
	c := &client{t, toServer, textproto.NewReader(bufio.NewReader(fromServer))}
	c.send(initialize)
	const edit = `{"jsonrpc":"2.0","method":"textDocument/%s","params":{"textDocument":{"uri":"g.mcfg","version":%d},"contentChanges":[{"text":"S("}]}}`
	c.send(fmt.Sprintf(edit, "didOpen", 0))
	for version := 1; version <= 10; version++ {
		c.send(fmt.Sprintf(edit, "didChange", version))
	}
	c.send(`{"jsonrpc":"2.0","id":7,"method":"textDocument/formatting","params":{"textDocument":{"uri":"g.mcfg"}}}`)
	c.send(`{"jsonrpc":"2.0","method":"$/cancelRequest","params":{"id":7}}`)
	c.send(`{"jsonrpc":"2.0","method":"exit"}`)
	c.receive()
	testkit.Equal(t, "the request", c.receive().Error.Code, -32800)
	has(t, c.receive().Params, `"version":10`)
}

func TestADocumentOverTheLimit(t *testing.T) {
	const before, after = `{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"text":"\"`, `","uri":"g.mcfg"}}}`
	in := io.MultiReader(
		strings.NewReader(framed(initialize)+fmt.Sprintf("Content-Length: %d\r\n\r\n",
			len(before)+text.MaxSize+len(after))+before),
		strings.NewReader(strings.Repeat("a", text.MaxSize)), strings.NewReader(after))
	var out strings.Builder
	testkit.Fails(t, lsp.Serve(t.Context(), in, &out), "without a shutdown")
	has(t, []byte(out.String()), fmt.Sprintf("over the limit of %d MiB", text.MaxSize>>20))
}

func TestATypoInAForeignFormat(t *testing.T) {
	found := connect(t).edit("didOpen", "g.mcfg", "S --> A [0,0]\nA --> \"a\"\nA --> A [0;0]\n")
	if len(found) != 1 || !strings.HasPrefix(found[0], "syntax{{2 ") {
		t.Errorf("the diagnostics are %v", found)
	}
}

func TestOnlyThePublicAPIIsUsed(t *testing.T) {
	p, err := build.ImportDir(".", 0)
	testkit.NoError(t, err)
	testkit.Equal(t, "internal imports", slices.DeleteFunc(p.Imports, func(path string) bool {
		return !strings.Contains(path, "internal")
	}), []string{})
}

func BenchmarkDiagnosticsAfterAnEdit(b *testing.B) {
	var rules strings.Builder
	for i := range 2500 {
		fmt.Fprintf(&rules, "A%d(x1 \"w%d\" y2, y1 x2) <- A%d(x1, x2), A%d(y1, y2)\n", i/2, i, i/3, i/5)
	}
	c := connect(b)
	text := "S(x y) <- A1249(x, y)\n" + rules.String()
	c.edit("didOpen", "g.mcfg", text)
	for b.Loop() {
		testkit.Equal(b, "errors", len(c.edit("didChange", "g.mcfg", text+"S(x) <- ) A")), 1)
	}
}

func TestAForeignFileGetsTheDiagnosticsOfTheCommand(t *testing.T) {
	folder := t.TempDir()
	testkit.NoError(t, os.WriteFile(filepath.Join(folder, "Rest.g4"), []byte("parser grammar Rest;\nt : 'b' ;"), 0o600))
	testkit.NoError(t, os.WriteFile(filepath.Join(folder, "Bad.g4"), []byte("parser grammar Bad;\n\nt : ( ;"), 0o600))
	uri := (&url.URL{Scheme: "file", Path: filepath.ToSlash(folder) + "/Main.g4"}).String()
	c := connect(t)
	testkit.Equal(t, "with an import", c.edit("didOpen", uri, "grammar Main; import Rest; s : t ;"), nil)
	testkit.Equal(t, "with a bad import", c.edit("didChange", uri, "grammar Main; import Bad; s : t ;"), []string{"syntax{{0 0} {0 0}}"})
	deep := "grammar Main; s : " + strings.Repeat("(", 1001)
	testkit.Equal(t, "over a limit", c.edit("didChange", uri, deep), []string{"unsupported{{0 0} {0 0}}"})
}
