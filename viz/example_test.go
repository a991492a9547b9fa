package viz_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"earthmover/solve"
	"earthmover/viz"
)

func Example() {
	problem := solve.Problem{
		Source: solve.Cloud([][]float64{{0, 0}, {4, 1}}, []float64{30, 10}),
		Target: solve.Cloud([][]float64{{1, 3}, {5, 4}}, []float64{20, 20}),
	}
	result, err := solve.Solve(context.Background(), problem, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	subject := viz.Subject{
		Problem:      problem,
		Result:       result,
		SourceLabels: []string{"North mill", "River mill"},
		TargetLabels: []string{"Old bakery", "New bakery"},
	}
	var figure bytes.Buffer // or a file
	if err := viz.Arrows(&figure, subject, viz.SVG); err != nil {
		log.Fatal(err)
	}
	fmt.Println(bytes.Contains(figure.Bytes(), []byte("River mill")))
	// Output: true
}
