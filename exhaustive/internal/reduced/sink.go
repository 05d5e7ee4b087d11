package reduced

// A sink is one worker's way into the layers of a round. It gathers states by
// shard, so that one lock and a few cache lines serve a whole batch.
type sink struct {
	stepper
	g     *Graph
	round int
	// batches[due][shard] holds keys, each followed by its roles.
	batches [][1 << shardBits][]uint32
}

// batchLen is the number of states in a full batch.
const batchLen = 128

func newSink(g *Graph) *sink {
	w := &sink{g: g, batches: make([][1 << shardBits][]uint32, g.n)}
	w.stepper = stepper{machine: g.machine, emit: w.put}
	return w
}

// put adds a state to its batch, and sends that if it is full.
func (w *sink) put(s *state, _ move) {
	var k packedKey
	shift := w.pack(s, &k)
	words := k[:w.g.key]
	due := w.due(s)
	shard := shardOf(hash(words))

	old := w.batches[due][shard]
	batch := append(old, words...)
	batch = append(batch, w.rotate(s.roles[0], shift), w.rotate(s.roles[1], shift),
		w.rotate(s.roles[2], shift), w.rotate(s.roles[3], shift))
	if grown := cap(batch) - cap(old); grown > 0 {
		w.g.bytes.Add(int64(wordBytes * grown))
	}
	w.batches[due][shard] = batch
	if len(batch) >= batchLen*(w.g.key+roleWords) {
		w.send(due, shard)
	}
}

// send empties a batch into its shard.
func (w *sink) send(due, shard int) {
	batch := w.batches[due][shard]
	states, bytes := w.g.layers[w.round][due][shard].add(w.g.layout, batch)
	w.g.states.Add(int64(states))
	w.g.bytes.Add(int64(bytes))
	w.batches[due][shard] = batch[:0]
}

// flush sends all batches.
func (w *sink) flush() {
	for due := range w.batches {
		for shard := range w.batches[due] {
			if len(w.batches[due][shard]) > 0 {
				w.send(due, shard)
			}
		}
	}
}
