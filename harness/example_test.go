package harness_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hopsmith/hopsmith/harness"
)

func ExampleRun() {
	scenario, err := harness.LoadScenario("agreement",
		harness.Override{Key: "protocols", Value: "aodv,dsr"},
		harness.Override{Key: "seeds", Value: "1"},
		harness.Override{Key: "duration", Value: "10s"})
	if err != nil {
		log.Fatal(err)
	}
	study, err := harness.Run(context.Background(), scenario, harness.Go, harness.Options{Jobs: 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range study.Results {
		fmt.Println(result.Protocol, "delivers most packets:", 2*result.Delivered > result.Sent)
	}
	// Output:
	// aodv delivers most packets: true
	// dsr delivers most packets: true
}

// A scenario that is loaded from compiled definitions goes to Run and Validate as any other does.
func ExampleCompile() {
	ctx := context.Background()
	definitions, err := harness.Compile(ctx, harness.Options{}, "testdata/own")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(definitions.DeclaredIn("testdata/own"))

	scenario, err := definitions.LoadScenario("agreement",
		harness.Override{Key: "protocols", Value: "tallied"},
		harness.Override{Key: "seeds", Value: "1"},
		harness.Override{Key: "nodes", Value: "20"})
	if err != nil {
		log.Fatal(err)
	}
	study, err := harness.Run(ctx, scenario, harness.Go, harness.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(study.Results[0].Counters["started"], "nodes started")
	// Output:
	// [plain tallied]
	// 20 nodes started
}
