package cli

import (
	"encoding"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

// settingFlags adds a flag for each of the settings but R. The help offers the
// tie rules up to the last one that works: fewer commands take the later ones.
func settingFlags(j *document.Job, cmd *cobra.Command, lastTies model.Ties, settings ...model.Setting) {
	descriptions := document.Settings()
	for _, s := range settings {
		if s == model.SettingR {
			continue
		}
		i := slices.IndexFunc(descriptions, func(d model.Description) bool { return d.Setting == s })
		d := descriptions[i]
		if s == model.SettingTies {
			d.Choices = d.Choices[:lastTies+1]
		}
		settingFlag(j, cmd, d)
	}
}

// settingFlag adds the kind of flag that the type of the job's field calls for.
func settingFlag(j *document.Job, cmd *cobra.Command, d model.Description) {
	name := string(d.Setting)
	byDefault := d.Value(model.Params{})
	switch field := j.Field(d).(type) {
	case *bool:
		departureFlag(cmd, field, byDefault.(bool), name, d.Usage)
	case *int:
		least := byDefault.(int)
		cmd.Flags().Var(countValue(field, least, d.Most), name, d.Usage)
	case *document.Counts:
		cmd.Flags().Var(sizesValue((*[]int)(field), "", d.Most), name, d.Usage)
	case *[]model.Probability:
		ascending := func(a, b model.Probability) int { return a.Rat().Cmp(b.Rat()) }
		cmd.Flags().Var(listValue("list", field, model.ParseProbability, ascending), name, d.Usage)
	case *document.Amount:
		cmd.Flags().Var(amountValue(field), name, d.Usage)
	case *model.Graph:
		graphFlags(j, cmd, d.Usage)
	case encoding.TextUnmarshaler:
		nameFlag(cmd, field, name, d.Usage, d.Choices...)
	default:
		panic(fmt.Sprintf("the setting %s is a %T, which no flag reads", name, field))
	}
}

// given reports whether the user typed the setting's flag.
func given(cmd *cobra.Command, s model.Setting) bool {
	if s == model.SettingR && cmd.Flags().Changed("trials") {
		return true
	}
	return cmd.Flags().Changed(string(s))
}

// using returns the protocols that have a use for the setting.
func using(protocols []model.Protocol, s model.Setting) []model.Protocol {
	return slices.DeleteFunc(slices.Clone(protocols), func(p model.Protocol) bool { return !p.Uses(s) })
}

// refuseUseless fails if the user typed a setting that none of the protocols uses.
func refuseUseless(cmd *cobra.Command, protocols []model.Protocol) error {
	have := "has"
	if len(protocols) > 1 {
		have = "have"
	}
	for _, s := range model.Settings() {
		if s == model.SettingGraph { // see checkGraphUse
			continue
		}
		if !given(cmd, s) || len(using(protocols, s)) > 0 {
			continue
		}
		users := document.InWords(using(model.Protocols(), s))
		err := fmt.Errorf("%s %s no use for --%s, which is for %s", document.InWords(protocols), have, s, users)
		for _, p := range protocols {
			if advice := p.HowToUse(s); advice != "" {
				return fmt.Errorf("%w: %s", err, advice)
			}
		}
		return err
	}
	return nil
}
