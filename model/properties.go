package model

// What other packages need to know about a protocol has a name here, so that none
// of them has to infer it from who wrote the protocol.

// A properties is what is known of a protocol's rules. Of a user's, nothing is.
type properties uint16

const (
	// builtIn rules are this package's own, and are not tested for bugs in a run.
	builtIn properties = 1 << iota
	// completes says that without faults or a graph every node is informed in the end.
	completes
	// measured says that the cost of its runs and states has been measured.
	measured
	epidemic
	// onlyPushes and onlyPulls say which way the rumor goes along a call.
	onlyPushes
	onlyPulls
	// floods has a caller make a call for each node on its list.
	floods
	// replaceable has a user's protocol of the same name take its place. A built-in one
	// needs it if released programs were free to use the name.
	replaceable
)

func (p Protocol) has(property properties) bool {
	r := p.rules()
	return r != nil && r.has(property)
}

func (r *rules) has(property properties) bool { return r.properties&property != 0 }

// BuiltIn reports whether the protocol is one of this package's own.
// For authors of methods.
func (p Protocol) BuiltIn() bool { return p.has(builtIn) }

// Epidemic reports whether the protocol is [Push], [Pull] or [PushPull], in which
// every call is random and a node keeps nothing but the rumor. For authors of methods.
func (p Protocol) Epidemic() bool { return p.has(epidemic) }

// IsMachine reports whether the protocol is a [Machine].
func (p Protocol) IsMachine() bool {
	r := p.rules()
	return r != nil && r.machine != nil
}

// HasForecast reports whether the work and memory that the protocol takes can be
// forecast. If not, it may have any number of states, and only trying tells.
// For authors of methods.
func (p Protocol) HasForecast() bool { return p.has(measured) }

// AlwaysReachesGoal reports whether the rules are known to inform every node in
// the end, with no call unanswered on the way. All calls after that fail.
// For authors of methods.
func (p Params) AlwaysReachesGoal() bool {
	return p.Protocol.has(completes) && !p.Faulty() && p.Graph == ""
}
