package store_test

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/store"
)

// PowerShell redirects write UTF-16 with a byte-order mark.
func ExampleDecode() {
	text, err := store.Decode([]byte("\xff\xfe{\x00}\x00"))
	fmt.Println(string(text), err)
	// Output: {} <nil>
}
