package fuzz

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// Building takes far longer than catching a mutant, so the mutants of one test package
// share a binary. Each mutated function gets a first statement that runs the mutated
// body instead, if the environment names that mutant. This exists only in an overlay.

// mutantVariable holds the number of the mutant that is switched on.
const mutantVariable = "RUMORCHECK_MUTANT"

// A graft is a statement that switches a mutant on, and the offset at which it goes.
type graft struct {
	offset    int
	statement string
	pkg       string
}

// graft returns false for a mutant that needs a binary of its own.
func (m mutant) graft() (graft, bool) {
	// The scripts of the command do not pass the environment on.
	if filepath.Ext(m.file) != ".go" || m.test[0] == "./cmd/cli" {
		return graft{}, false
	}
	original, mutated, err := m.sources()
	if err != nil {
		return graft{}, false
	}
	file, err := parser.ParseFile(token.NewFileSet(), m.file, mutated, parser.SkipObjectResolution)
	if err != nil {
		return graft{}, false
	}
	offset := func(pos token.Pos) int { return int(pos - file.FileStart) }
	for _, declaration := range file.Decls {
		f, ok := declaration.(*ast.FuncDecl)
		if !ok || f.Body == nil {
			continue
		}
		from, to := offset(f.Body.Lbrace)+1, offset(f.Body.Rbrace)
		body := mutated[from:to]
		holdsTheChange := strings.HasPrefix(original, mutated[:from]) && strings.HasSuffix(original, mutated[to:])
		if !holdsTheChange || strings.Contains(body, "recover()") { // which a closure would change
			continue
		}
		call := fmt.Sprintf("func() {%s}(); return", body)
		if results := f.Type.Results; results != nil {
			call = fmt.Sprintf("return func() %s {%s}()", mutated[offset(results.Pos()):offset(results.End())], body)
		}
		return graft{from, fmt.Sprintf("\nif mutant%d { %s }\n", m.number, call), file.Name.Name}, true
	}
	return graft{}, false
}

// graftAll returns, by path, the files that have all these mutants in them.
func graftAll(mutants []mutant) map[string]string {
	files := map[string]string{}
	grafts := map[string][]graft{}
	for _, m := range mutants {
		g, _ := m.graft()
		grafts[m.file] = append(grafts[m.file], g)
		files[m.file], _, _ = m.sources()
		switches := filepath.Join(filepath.Dir(m.file), "mutant_switches.go")
		if files[switches] == "" {
			files[switches] = fmt.Sprintf("package %s\nimport \"os\"\n", g.pkg)
		}
		files[switches] += fmt.Sprintf("var mutant%d = os.Getenv(%q) == \"%[1]d\"\n", m.number, mutantVariable)
	}
	for path, list := range grafts {
		slices.SortFunc(list, func(a, b graft) int { return b.offset - a.offset })
		for _, g := range list {
			files[path] = files[path][:g.offset] + g.statement + files[path][g.offset:]
		}
	}
	return files
}

// A binary is the path of a package's tests, built with some files replaced.
type binary string

// build leaves the project's files as they are, and writes only to dir.
func build(dir, pkg string, files map[string]string) (binary, error) {
	dir, err := os.MkdirTemp(dir, "")
	if err != nil {
		return "", err
	}
	b := binary(filepath.Join(dir, "mutated.test"))
	overlayPath := filepath.Join(dir, "overlay.json")
	replace := map[string]string{}
	for path, text := range files {
		original, err := filepath.Abs(path)
		if err != nil {
			return b, err
		}
		replace[original] = filepath.Join(dir, fmt.Sprint(len(replace), "-", filepath.Base(path)))
		if err := os.WriteFile(replace[original], []byte(text), 0o600); err != nil {
			return b, err
		}
	}
	overlay, _ := json.Marshal(map[string]any{"Replace": replace}) // strings always encode
	if err := os.WriteFile(overlayPath, overlay, 0o600); err != nil {
		return b, err
	}
	cmd := exec.Command("go", "test", "-c", "-o", string(b), "-vet=off", "-ldflags=-s -w", "-overlay", overlayPath, pkg)
	cmd.Dir = ".."
	if out, err := cmd.CombinedOutput(); err != nil {
		return b, fmt.Errorf("the mutants of %s do not build: %w\n%s", pkg, err, out)
	}
	return b, nil
}
