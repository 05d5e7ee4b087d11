package model

// The fully random protocols. Each caller picks a fresh uniform partner in
// every round, and only a node informed before the round passes the rumor on.
const (
	Push     Protocol = "push"      // the informed nodes call
	Pull     Protocol = "pull"      // the uninformed nodes call
	PushPull Protocol = "push-pull" // all nodes call
)

func init() {
	uses := []Setting{SettingSelfCalls}
	registry[Push] = &rules{uses: uses, start: func(*State) {}, call: callPartner}
	registry[PushPull] = &rules{uses: uses, start: startAllCalling, call: callPartner}
	registry[Pull] = &rules{
		uses: uses,
		start: func(s *State) {
			startAllCalling(s)
			s.Nodes[0].Mode = Stopped
		},
		call: func(s *State, v int, ch Chooser) (int, bool) {
			j, success := callPartner(s, v, ch)
			if success {
				s.Nodes[v].Mode = Stopped
			}
			return j, success
		},
	}
}

func startAllCalling(s *State) {
	for v := range s.Nodes {
		s.Nodes[v].Mode, s.Nodes[v].Trial = Random, 1
	}
}

// callPartner passes the rumor in whichever direction it can go.
func callPartner(s *State, v int, ch Chooser) (target int, success bool) {
	j := s.pickPartner(v, nil, ch)
	knew := func(u int) bool { return s.Informed(u) && s.Nodes[u].InformedAt < s.Round }
	return j, knew(v) && s.push(v, j) || knew(j) && s.push(j, v)
}
