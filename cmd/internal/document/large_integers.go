package document

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
)

// maxSafe is the integer from which a reader that takes all numbers for floats,
// such as jq or JavaScript, cannot tell neighbours apart.
const maxSafe = 1 << 53

// addTextCopies repeats as text the parameters that such a reader would round.
func (j *Job) addTextCopies() {
	j.SeedText, j.NText = "", nil
	if j.Seed >= maxSafe {
		j.SeedText = strconv.FormatUint(j.Seed, 10)
	}
	if slices.ContainsFunc(j.N, func(n int) bool { return n >= maxSafe }) {
		for _, n := range j.N {
			j.NText = append(j.NText, strconv.Itoa(n))
		}
	}
}

var seedField = regexp.MustCompile(`"seed"\s*:\s*[\d.eE+]+`)

// restoreSeed puts the text copy back wherever a seed is a rounding of it.
func restoreSeed(data []byte, text string) []byte {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil || seed < maxSafe {
		return data
	}
	return seedField.ReplaceAllFunc(data, func(field []byte) []byte {
		name, value, _ := bytes.Cut(field, []byte(":"))
		if Number(bytes.TrimSpace(value)).Float() != float64(seed) {
			return field
		}
		return fmt.Appendf(nil, "%s:%d", name, seed)
	})
}

// validateTextCopies fails if a parameter differs from its text copy. The first release
// wrote no text copies, so of its seeds it can only warn. That of a trace is tried on
// its run instead.
func (d *Document) validateTextCopies() error {
	saved, j := d.Job, d.Job
	j.addTextCopies()
	seedLooksRounded := j.SeedText == strconv.FormatFloat(float64(j.Seed), 'f', -1, 64)
	switch {
	case saved.SeedText != "" && saved.SeedText != j.SeedText:
		return fmt.Errorf(`its seed is %d, but its "seed_text" is %.30q`, j.Seed, saved.SeedText)
	case saved.NText != nil && !slices.Equal(saved.NText, j.NText):
		return fmt.Errorf(`its "n" differs from its "n_text"%s`, roundingHint(maxSafeText))
	case saved.SeedText == "" && d.Command != "trace" && seedLooksRounded:
		d.warn("the seed %d may have been rounded, as tools such as jq do above 2^53: compare it with the original file", j.Seed)
	}
	return nil
}

const maxSafeText Number = "9007199254740992"

// roundingHint returns the end of an error about x, if x is large enough to have been rounded.
func roundingHint(x Number) string {
	if x.Float() < maxSafe {
		return ""
	}
	return "; tools such as jq round integers above 2^53, so use the original file"
}
