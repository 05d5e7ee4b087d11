package document

import (
	"reflect"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A job holds each setting in a field of the same name as that of [model.Params].
// The field has the same type too, or is a list of such values, or an [Amount].

// Settings describes the settings but R, which goes with n as a size of the job.
func Settings() []model.Description {
	isR := func(d model.Description) bool { return d.Setting == model.SettingR }
	return slices.DeleteFunc(model.Descriptions(), isR)
}

// ListSettings describes those of the [Settings] that take a list of values.
func ListSettings() []model.Description {
	takesOne := func(d model.Description) bool { return new(Job).field(d).Kind() != reflect.Slice }
	return slices.DeleteFunc(Settings(), takesOne)
}

func (j *Job) field(d model.Description) reflect.Value {
	return reflect.ValueOf(j).Elem().FieldByName(d.Field)
}

// Field returns a pointer to the job's field for the setting.
func (j *Job) Field(d model.Description) any { return j.field(d).Addr().Interface() }

// values returns the values that the job gives the setting. A zero field gives none.
func (j *Job) values(d model.Description) (values []any) {
	field := j.field(d)
	if field.IsZero() {
		return nil
	}
	if field.Kind() != reflect.Slice {
		return []any{field.Interface()}
	}
	for _, value := range field.Seq2() {
		values = append(values, value.Interface())
	}
	return values
}

// Varies reports whether the job gives the setting several values.
func (j *Job) Varies(d model.Description) bool {
	field := j.field(d)
	return field.Kind() == reflect.Slice && field.Len() > 1
}

// IsAmount reports whether the setting is one that each n resolves for itself.
func IsAmount(d model.Description) bool {
	_, is := new(Job).Field(d).(*Amount)
	return is
}

// Words puts the job's value of the setting into words. It returns "" if that is
// the default, or if there are several. An amount stays as it was given.
func (j *Job) Words(d model.Description) string {
	values := j.values(d)
	if len(values) != 1 {
		return ""
	}
	if d.Setting == model.SettingGraph && j.HasGraphFile() {
		return j.GraphFile.words()
	}
	if IsAmount(d) {
		return d.Words(values[0])
	}
	p := with(model.Params{}, d, values[0])
	if p == (model.Params{}) {
		return ""
	}
	return d.Words(d.Value(p))
}

// with returns p with the value in the setting's field. A count that is the
// default is written as 0, so that equal cells compare equal.
func with(p model.Params, d model.Description, value any) model.Params {
	p = d.Reset(p)
	if _, isCount := value.(int); isCount && value == d.Value(p) {
		return p
	}
	reflect.ValueOf(&p).Elem().FieldByName(d.Field).Set(reflect.ValueOf(value))
	return p
}

// variants returns each combination of the values of the [Settings], with the last
// setting changing fastest. The amounts are left to [Job.atSize].
func (j *Job) variants() []model.Params {
	variants := []model.Params{{}}
	for _, d := range Settings() {
		values := j.values(d)
		if len(values) == 0 || IsAmount(d) {
			continue
		}
		var extended []model.Params
		for _, p := range variants {
			for _, value := range values {
				extended = append(extended, with(p, d, value))
			}
		}
		variants = extended
	}
	return variants
}

// CrashedAt returns how many of n nodes the job has crash.
func (j *Job) CrashedAt(n int) int { return j.Crashed.of(n, roundDown) }

// atSize returns a variant for n nodes, with the job's amounts resolved.
func (j *Job) atSize(p model.Params, n int) model.Params {
	p.N = n
	p.Crashed = j.CrashedAt(n)
	goal := j.Until.of(p.Live(), roundUp)
	if goal != p.Live() { // the default stays 0
		p.Until = goal
	}
	return p
}
