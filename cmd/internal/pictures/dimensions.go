package pictures

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A dimension is a parameter in which the cells of a job may differ.
type dimension int

const (
	nodes dimension = iota
	trials
	loss
	fanout
	protocol
	rounds // not a parameter, but the x axis of a law
)

// parameters are the dimensions in the order in which a caption names them.
var parameters = []dimension{protocol, nodes, trials, loss, fanout}

// name returns the value that p has in the dimension, or "" if it has none.
func (d dimension) name(p model.Params) string {
	switch {
	case d == nodes:
		return "n = " + count(p.N)
	case d == trials && p.R != 0:
		return "R = " + count(p.R)
	case d == loss:
		return "loss " + p.Loss.String()
	case d == fanout && p.Protocol.Uses(model.SettingFanout):
		return "fanout " + count(p.CallsPerRound())
	case d == protocol:
		return string(p.Protocol)
	}
	return ""
}

// values returns a cell for each value that the job gives the dimension.
func (f figure) values(d dimension) (values []model.Params) {
	seen := map[string]bool{"": true}
	for _, c := range f.cells {
		name := d.name(c.Params)
		asked := d != trials || slices.Contains(f.job.R, c.R) // compare adds cells with 2R
		if asked && !seen[name] {
			seen[name] = true
			values = append(values, c.Params)
		}
	}
	return values
}

func (f figure) varies(d dimension) bool { return len(f.values(d)) > 1 }
