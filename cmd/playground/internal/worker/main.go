//go:build js && wasm

// Command worker is mcfc as the playground's web worker runs it. It gives worker.js one function,
// mcfc(request, reply). That takes a job as JSON, and calls reply with the JSON of each part of
// the answer as soon as it is known.
package main

import (
	"context"
	"encoding/json"
	"syscall/js"

	"mcfc/cmd/playground/internal/job"
)

func main() {
	js.Global().Set("mcfc", js.FuncOf(func(_ js.Value, args []js.Value) any {
		run(args[0].String(), args[1])
		return nil
	}))
	select {} // the function is only there while the program runs
}

func run(request string, callback js.Value) {
	reply := func(r job.Reply) {
		data, _ := json.Marshal(r) // a Reply has only strings, whole numbers and lists
		callback.Invoke(string(data))
	}
	var j job.Job
	if err := json.Unmarshal([]byte(request), &j); err != nil {
		reply(job.Reply{Failure: &job.Failure{Message: err.Error()}})
		return
	}
	j.Run(context.Background(), reply)
}
