package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/rumorcheck/rumorcheck/"

// mayImport lists, for each folder with those below it, the folders of this module
// that it may import besides its own.
var mayImport = map[string][]string{
	"model":                   {},
	"analysis":                {"model"},
	"exhaustive":              {"model", "analysis"},
	"fuzz":                    {"model"},
	"cmd/internal/codepoints": {},
	"cmd/internal/graphfile":  {"model"},
	"cmd/internal/sizes":      {},
	"cmd/internal/store":      {},
	"cmd/internal/document":   {"model", "analysis", "exhaustive", "cmd/internal/sizes", "cmd/internal/store"},
	"cmd/internal/tables":     {"model", "analysis", "exhaustive", "cmd/internal/sizes", "cmd/internal/document", "cmd/internal/codepoints"},
	"cmd/internal/pictures":   {"model", "analysis", "exhaustive", "cmd/internal/sizes", "cmd/internal/document", "cmd/internal/codepoints"},
	"cmd/cli":                 {"model", "analysis", "exhaustive", "cmd/internal"},
	"cmd/rumorcheck":          {"cmd/cli"},
	"docs/examples":           {"model", "analysis", "exhaustive", "cmd/cli"},
}

func within(pkg, folder string) bool { return pkg == folder || strings.HasPrefix(pkg, folder+"/") }

// allowed reports whether a package of this module may import the path.
func allowed(pkg, path string) bool {
	imported, ours := strings.CutPrefix(path, module)
	if !ours {
		host, _, _ := strings.Cut(path, "/")
		if within(pkg, "model") {
			return !strings.Contains(host, ".")
		}
		return pkg == "cmd/cli" || !within(path, "github.com/spf13") && path != "flag"
	}
	for folder, others := range mayImport {
		if within(pkg, folder) {
			return within(imported, folder) || slices.ContainsFunc(others, func(other string) bool { return within(imported, other) })
		}
	}
	return false
}

func TestImportsPointOneWay(t *testing.T) {
	list, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil || !strings.Contains(string(list), module+"model ") {
		t.Fatalf("go list gives %q and %v", list, err)
	}
	for line := range strings.Lines(string(list)) {
		paths := strings.Fields(line)
		for _, path := range paths[1:] {
			if pkg := strings.TrimPrefix(paths[0], module); !allowed(pkg, path) {
				t.Errorf("%s imports %s, against the layout in docs/architecture.md", pkg, path)
			}
		}
	}
}

func TestWrongImportsAreRefused(t *testing.T) {
	for _, wrong := range [][2]string{
		{"model", module + "analysis"},
		{"model/engine", "golang.org/x/sync/errgroup"},
		{"analysis/internal/solve/slots", module + "exhaustive"},
		{"exhaustive", module + "cmd/cli"},
		{"cmd/internal/document", module + "cmd/internal/tables/page"},
		{"cmd/internal/document", "github.com/spf13/pflag"},
		{"cmd/internal/tables", module + "cmd/internal/pictures"},
		{"unplanned", module + "model"},
	} {
		if allowed(wrong[0], wrong[1]) {
			t.Errorf("%s may import %s", wrong[0], wrong[1])
		}
	}
}
