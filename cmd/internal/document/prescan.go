package document

import (
	"bytes"
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/model"
)

// A file may decode to so many times its size, and so many bytes more. The
// files that rumorcheck writes stay below that even without their indentation.
const (
	maxGrowth = 2
	freeBytes = 4 << 20
)

// maxDigits is the length of the longest number in a file. Fractions are strings.
const maxDigits = 400

// A prescanner reads through a file beside the types that it will be decoded into.
type prescanner struct {
	*json.Decoder
	// results is the type that stands for [Report].
	results reflect.Type
	// format is that of the file.
	format int
	// fields remembers the answers of [fieldsOf].
	fields map[reflect.Type]map[string]reflect.Type
	// room is the bytes that the rest of the file may decode to.
	room int
}

// prescan finds in valid JSON what decoding would pass over or pay dearly for: a
// field that is given twice, an unknown name, and lists of empty entries.
func prescan(data []byte, results Report, format int) error {
	s := prescanner{
		Decoder: json.NewDecoder(bytes.NewReader(data)),
		results: reflect.TypeOf(results),
		format:  format,
		fields:  map[reflect.Type]map[string]reflect.Type{},
		room:    maxGrowth*len(data) + freeBytes,
	}
	s.UseNumber()
	if err := s.value(reflect.TypeFor[Document]()); err != nil {
		return fmt.Errorf("line %d: %w", lineAt(data, s.InputOffset()), err)
	}
	return nil
}

// skipped is the type of a value that decoding does not keep.
var skipped = reflect.TypeFor[struct{}]()

// value reads the next value, which will be decoded into a t.
func (s *prescanner) value(t reflect.Type) error {
	token, err := s.Token()
	if t == reflect.TypeFor[Report]() {
		t = s.results
	}
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
		s.room -= int(t.Size())
	}
	switch token := token.(type) {
	case string:
		err = s.name(t, token)
	case json.Number:
		if len(token) > maxDigits {
			return fmt.Errorf("a number has %d digits", len(token))
		}
	case json.Delim:
		if token == '[' {
			err = s.list(t)
		} else {
			err = s.object(t)
		}
		if err == nil {
			_, err = s.Token() // the closing bracket
		}
	}
	if s.room < 0 {
		return errors.New("a list has far more entries than content")
	}
	return err
}

// name checks a string that will be decoded into a t.
func (s *prescanner) name(t reflect.Type, text string) error {
	switch name := reflect.New(t).Interface().(type) {
	case *model.Protocol:
		if name.UnmarshalText([]byte(text)) != nil {
			return lacking("protocol", text)
		}
		return checkNamesake(*name, s.format)
	case encoding.TextUnmarshaler:
		return name.UnmarshalText([]byte(text))
	}
	return nil
}

func (s *prescanner) list(t reflect.Type) (err error) {
	entry := skipped
	if t.Kind() == reflect.Slice {
		entry = t.Elem()
	}
	for err == nil && s.More() {
		s.room -= int(entry.Size())
		err = s.value(entry)
	}
	return err
}

func (s *prescanner) object(t reflect.Type) error {
	if s.fields[t] == nil {
		s.fields[t] = fieldsOf(t)
	}
	var seen []string
	for s.More() {
		token, err := s.Token()
		if err != nil {
			return err
		}
		// Decoding matches names in any letter case, by Unicode's rules.
		name := strings.ToLower(strings.ToUpper(token.(string)))
		field, known := s.fields[t][name]
		switch {
		case t.Kind() == reflect.Map:
			field = t.Elem()
			s.room -= int(t.Key().Size() + field.Size())
		case !known:
			field = skipped
		case slices.Contains(seen, name):
			return fmt.Errorf("the field %q is given twice", name)
		default:
			seen = append(seen, name)
		}
		if err := s.value(field); err != nil {
			return err
		}
	}
	return nil
}

// fieldsOf returns the types of a struct's fields by their names in JSON.
func fieldsOf(t reflect.Type) map[string]reflect.Type {
	all := map[string]reflect.Type{}
	if t.Kind() != reflect.Struct {
		return all
	}
	own := map[string]reflect.Type{}
	for field := range t.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		switch {
		case name != "":
			own[name] = field.Type
		case field.Anonymous:
			maps.Copy(all, fieldsOf(field.Type))
		}
	}
	maps.Copy(all, own) // a struct's own fields hide the embedded ones
	return all
}
