package document

import "encoding/json"

// Counts are the values of a setting that is a whole number. One value is a number
// in JSON, as readers of format 2 expect, and several are a list.
type Counts []int

// MarshalJSON writes a list unless there is just one value.
func (c Counts) MarshalJSON() ([]byte, error) {
	if len(c) == 1 {
		return json.Marshal(c[0])
	}
	return json.Marshal([]int(c))
}

// UnmarshalJSON reads a list or a number. The number 0 stands for no value.
func (c *Counts) UnmarshalJSON(data []byte) error {
	if data[0] == '[' {
		return json.Unmarshal(data, (*[]int)(c))
	}
	var count int
	err := json.Unmarshal(data, &count)
	if count != 0 {
		*c = Counts{count}
	}
	return err
}
