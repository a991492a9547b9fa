// Command stopwatch times package solve for cmd/compare. It reads problems and their options from standard input,
// and answers each on standard output, all in gob.
//
// This file is also compiled against earlier commits, so it uses only names that the first release had.
package main

import (
	"context"
	"encoding/gob"
	"errors"
	"io"
	"log"
	"os"
	"runtime"
	"time"

	"earthmover/solve"
)

type request struct {
	Problem solve.Problem
	Options solve.Options
}

type answer struct {
	Method, Status, Refusal string
	Seconds, Cost           float64
	Steps                   int
}

func main() {
	requests, answers := gob.NewDecoder(os.Stdin), gob.NewEncoder(os.Stdout)
	for {
		var r request
		err := requests.Decode(&r)
		if errors.Is(err, io.EOF) {
			return
		}
		if err == nil {
			err = answers.Encode(timeSolve(r))
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}

func timeSolve(r request) answer {
	runtime.GC() // the garbage of decoding is not the solver's
	began := time.Now()
	result, err := solve.Solve(context.Background(), r.Problem, r.Options)
	if err != nil {
		return answer{Refusal: err.Error()}
	}
	return answer{Method: result.Method, Status: string(result.Status), Seconds: time.Since(began).Seconds(), Cost: result.Cost, Steps: result.Iterations}
}
