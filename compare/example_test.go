package compare_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hopsmith/hopsmith/compare"
	"github.com/hopsmith/hopsmith/harness"
)

// This needs ns-3. With harness.Compile, the protocol may be one's own.
func ExampleJudge() {
	scenario, err := harness.LoadScenario("agreement",
		harness.Override{Key: "protocols", Value: "aodv"},
		harness.Override{Key: "seeds", Value: "1"},
		harness.Override{Key: "duration", Value: "10s"})
	if err != nil {
		log.Fatal(err)
	}
	study, err := harness.ValidateExactly(context.Background(), scenario, harness.Options{Jobs: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(compare.Judge(study).Verdict)
	// Output: agree
}
