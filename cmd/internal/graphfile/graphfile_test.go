package graphfile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// paths all hold the path 1, 2, 3.
var paths = []string{
	"# c\n1\t2\n2\t3\n",
	"1 2 {}\n2 3 {'a': 1, 'b': 2}\n",
	"\ufeffSource;Target\r\n\"1\";2\r\n;\r\n2;3\r\n",
	"\xff\xfe1\x00 \x002\x00\n\x002\x00 \x003\x00",
	"%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n1 2\n2 3\n",
	`graph { 1 -- "2" -- 3 }`,
}

func TestFormatsAgree(t *testing.T) {
	for _, text := range paths {
		f, err := Read(strings.NewReader(text), Options{Source: "2"})
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		a, _ := f.Graph.Adjacency(0, 0)
		got := fmt.Sprintln(f.Nodes, f.Edges, f.Reachable, a.Name(0), a.Name(1), a.List(0))
		if got != "3 2 3 2 1 [1 2]\n" {
			t.Errorf("%q gives %s", text, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                    "no edges",
		"1 2":                 "not a node",
		"1 2\n3":              "line 2",
		"a b\n1 2":            "header",
		"0 1 1\n1 0 1\n1 1 0": "matrix",
		"1 2 3\n2 3":          "adjacency list",
		"4 5\n0 1\n2 3":       "numbers of nodes",
		"<graphml>":           "GraphML",
		"graph [":             "GML",
		"*Vertices 3":         "Pajek",
		"\x1f\x8b":            "gzip",
	} {
		_, err := Read(strings.NewReader(text), Options{Source: "x"})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestIndexAgreesWithMap(t *testing.T) {
	fast := builder{numbers: map[string]int32{}}
	plain := builder{numbers: map[string]int32{}}
	for _, name := range strings.Fields("3 7 07 +7 -7 0 7a 99999999999 7 3 07") {
		if got, want := fast.node(name), plain.lookUp(name); got != want {
			t.Errorf("%s is node %d, want %d", name, got, want)
		}
	}
}

func TestGzippedDigraph(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, "digraph { \"\u00eb\" -> {b c}; d -> \"e\u0308\"; b -> b }")
	w.Close()
	f, err := Read(&packed, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(f.Nodes, f.Edges, f.Reachable, f.Directed, f.Notes); got != "4 3 3 true [loops dropped: 1]" {
		t.Error(got)
	}
}

func TestSizeLimit(t *testing.T) {
	for limit, fits := range map[int64]bool{3: false, 4: true} {
		if _, err := readAll(strings.NewReader("a b\n"), limit); (err == nil) != fits {
			t.Errorf("4 bytes under a limit of %d: %v", limit, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range paths {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read(strings.NewReader(text), Options{})
		if err == nil && (file.Reachable < 1 || file.Reachable > file.Edges+1) {
			t.Errorf("%+v", file)
		}
	})
}

func BenchmarkTenMillionEdges(b *testing.B) {
	var text strings.Builder
	r := rand.New(rand.NewPCG(1, 2))
	for range 10_000_000 {
		fmt.Fprintln(&text, r.IntN(1_000_000), r.IntN(1_000_000))
	}
	for b.Loop() {
		if _, err := Read(strings.NewReader(text.String()), Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
