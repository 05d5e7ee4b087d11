package symmetric

import (
	"encoding/binary"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
)

// A summary sums up all continuations of a state, counting from its round.
type summary struct {
	// waits has, for each uninformed node, the most rounds that may begin until it is
	// informed. The other nodes have 0.
	waits []int
	// deadlines has, for each claim, the earliest that is missed here or later, or Never.
	deadlines []int
	// endings are in order, and are kept only for a claim about them.
	endings []search.Ending
}

func (o *summary) add(end search.Ending) { o.endings = search.WithEnding(o.endings, end) }

// summaries holds those of the states that have been visited. Many states have the
// same, so each is kept once.
type summaries struct {
	nodes, claims int
	// numbers has the index in distinct by a state's key, and indexes by a summary's own bytes.
	numbers, indexes map[string]int
	// distinct has the waits from the state's origin on.
	distinct []*summary
	bytes    []byte
}

// onPath is the number of a state whose continuations are being explored.
const onPath = -1

func newSummaries(nodes, claims int) summaries {
	return summaries{nodes: nodes, claims: claims, numbers: map[string]int{}, indexes: map[string]int{}}
}

func (all *summaries) at(number int) *summary { return all.distinct[number] }

// blank returns a summary without continuations.
func (all *summaries) blank() *summary {
	return &summary{waits: make([]int, all.nodes), deadlines: slices.Repeat([]int{search.Never}, all.claims)}
}

// keep takes o as the summary of a key. It returns its number, and about how many
// bytes that has added.
func (all *summaries) keep(key string, o *summary, origin int) (number, added int) {
	const fixedBytes, bytesPerByte = 200, 8
	o.waits = slices.Concat(o.waits[origin:], o.waits[:origin])
	all.bytes = o.appendTo(all.bytes[:0])
	number, met := all.indexes[string(all.bytes)]
	if !met {
		number = len(all.distinct)
		all.distinct = append(all.distinct, o)
		all.indexes[string(all.bytes)] = number
		added = fixedBytes + bytesPerByte*len(all.bytes)
	}
	all.numbers[key] = number
	return number, added
}

func (o *summary) appendTo(b []byte) []byte {
	for _, w := range o.waits {
		b = binary.AppendUvarint(b, uint64(w))
	}
	for _, deadline := range o.deadlines {
		b = binary.AppendVarint(b, int64(deadline))
	}
	for _, end := range o.endings {
		b = binary.AppendUvarint(b, uint64(end.Round))
		b = binary.AppendUvarint(b, uint64(end.Uninformed))
		b = binary.AppendUvarint(b, uint64(end.Messages))
	}
	return b
}
