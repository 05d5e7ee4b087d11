package analysis

import (
	"errors"
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/enumerate"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

var (
	plainEnumeration   = enumeration("enumeration", false, plainSizes)
	reducedEnumeration = enumeration("reduced-enumeration", true, reducedSizes)
)

func enumeration(name string, reduced bool, sizes func(model.Params) solve.Sizes) solve.Method {
	support := model.Support{
		Protocols: []model.Protocol{model.Reversing, model.Hybrid, model.Quasirandom, model.Push, model.Pull, model.PushPull, model.Doubling},
		Settings: []model.Setting{
			model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingLists, model.SettingSelfCalls,
		},
	}
	return solve.Method{
		Name: name,
		Supports: func(r solve.Request) error {
			switch {
			case reduced && !r.Protocol.Uses(model.SettingR) && r.Lists != model.Shuffled:
				return errors.New("takes only reversing, hybrid and shuffled lists")
			case r.Curve:
				return errors.New("gives no curve")
			}
			return support.Check(r.Params)
		},
		Reach: func(r solve.Request) solve.Reach {
			return solve.Reach{Fraction: sizes(r.Params), Float: sizes(r.Params)}
		},
		Cost: func(r solve.Request) model.Cost {
			s := sizes(r.Params)
			x := float64(r.N-s.Cheap) / float64(s.Most-s.Cheap)
			return model.Cost{Seconds: math.Pow(3600, x), Bytes: int64(1e8 * math.Pow(160, x))}
		},
		Law: func(job *solve.Job, r solve.Request) (*solve.Law, error) {
			return enumerate.Law(job, r.Params, reduced)
		},
		Extremes: func(job *solve.Job, r solve.Request) (*solve.Bounds, error) {
			bounds, err := enumerate.Extremes(job, r.Params, reduced)
			return (*solve.Bounds)(bounds), err
		},
	}
}

// chosenTies reports whether the enumeration has to try every order of calls.
func chosenTies(p model.Params) bool { return p.Ties == model.RandomTies || p.Ties == model.AnyTies }

func reducedSizes(p model.Params) solve.Sizes {
	var byR [3]solve.Sizes
	switch {
	case p.Lists == model.Shuffled:
		return solve.Sizes{Cheap: 10, Most: 14}
	case p.Ties == model.ByID:
		byR = [3]solve.Sizes{{Cheap: 11, Most: 14}, {Cheap: 10, Most: 13}, {Cheap: 10, Most: 13}}
	case p.Timing == model.RandomLast:
		byR = [3]solve.Sizes{{Cheap: 14, Most: 21}, {Cheap: 11, Most: 16}, {Cheap: 10, Most: 14}}
	case chosenTies(p):
		byR = [3]solve.Sizes{{Cheap: 11, Most: 16}, {Cheap: 8, Most: 12}, {Cheap: 8, Most: 11}}
	default:
		byR = [3]solve.Sizes{{Cheap: 12, Most: 18}, {Cheap: 10, Most: 14}, {Cheap: 10, Most: 13}}
	}
	s := byR[min(p.R, len(byR))-1]
	if p.R > 1 && p.Delay > 0 || p.R > 2 && p.Protocol == model.Hybrid {
		s = solve.Sizes{Cheap: s.Cheap - 1, Most: s.Most - 1}
	}
	return s
}

func plainSizes(p model.Params) solve.Sizes {
	switch {
	case p.Protocol == model.Doubling:
		return solve.Sizes{Cheap: 1024, Most: 4096}
	case p.Lists == model.Shuffled:
		return solve.Sizes{Cheap: 4, Most: 5}
	case p.Protocol == model.Quasirandom:
		return solve.Sizes{Cheap: 8, Most: 9}
	case !p.Protocol.Uses(model.SettingR):
		return solve.Sizes{Cheap: 9, Most: 13}
	case chosenTies(p):
		return solve.Sizes{Cheap: 6, Most: 8}
	}
	return solve.Sizes{Cheap: 8, Most: 10}
}
