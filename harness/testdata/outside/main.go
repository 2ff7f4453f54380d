// This program validates the definition in the folder beside it.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/hopsmith/hopsmith/compare"
	"github.com/hopsmith/hopsmith/harness"
)

func main() {
	ctx, options := context.Background(), harness.Options{Jobs: 2}
	definitions, err := harness.Compile(ctx, options, "own")
	if err != nil {
		log.Fatal(err)
	}
	scenario, err := definitions.LoadScenario("agreement", harness.Override{Key: "protocols", Value: "tallied"}, harness.Override{Key: "seeds", Value: "1"})
	if err != nil {
		log.Fatal(err)
	}
	study, err := harness.ValidateExactly(ctx, scenario, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(compare.Judge(study))
}
