// Answers a JSON list of requests on stdin with fxamacker/cbor. items.js and index.js describe the format.
package main

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"os"
	"reflect"
	"strconv"
	"time"

	"github.com/fxamacker/cbor"
)

type list = []any

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func toValue(node any) any {
	item := node.(list)
	switch item[0] {
	case "int":
		value, _ := new(big.Int).SetString(item[1].(string), 10)
		if value.IsInt64() {
			return value.Int64()
		} else if value.IsUint64() {
			return value.Uint64()
		}
		return value
	case "float":
		return math.Float64frombits(must(strconv.ParseUint(item[1].(string), 16, 64)))
	case "text":
		return item[1]
	case "bytes":
		return must(hex.DecodeString(item[1].(string)))
	case "time":
		return time.UnixMilli(int64(item[1].(float64))).UTC()
	case "array":
		values := list{}
		for _, element := range item[1].(list) {
			values = append(values, toValue(element))
		}
		return values
	case "map":
		values := map[any]any{}
		for _, entry := range item[1].(list) {
			values[asKey(toValue(entry.(list)[0]))] = toValue(entry.(list)[1])
		}
		return values
	case "tag":
		return cbor.Tag{Number: must(strconv.ParseUint(item[1].(string), 10, 64)), Content: toValue(item[2])}
	}
	value, isKnown := map[float64]any{20: false, 21: true, 22: nil}[item[1].(float64)]
	if !isKnown {
		panic("no value stands for this simple value")
	}
	return value
}

// A slice cannot be a key, but an array with the same elements can.
func asKey(value any) any {
	slice := reflect.ValueOf(value)
	if slice.Kind() != reflect.Slice {
		return value
	}
	array := reflect.New(reflect.ArrayOf(slice.Len(), slice.Type().Elem())).Elem()
	reflect.Copy(array, slice)
	return array.Interface()
}

func toItem(value any) list {
	switch value := value.(type) {
	case nil:
		return list{"simple", 22}
	case bool:
		return list{"simple", map[bool]int{false: 20, true: 21}[value]}
	case int64, uint64:
		return list{"int", fmt.Sprint(value)}
	case big.Int:
		return list{"int", value.String()}
	case float64:
		return list{"float", fmt.Sprintf("%016x", math.Float64bits(value))}
	case string:
		return list{"text", value}
	case []byte:
		return list{"bytes", hex.EncodeToString(value)}
	case time.Time:
		// A float holds today's times only to within a microsecond.
		return list{"time", float64(value.Round(time.Microsecond).UnixMicro()) / 1000}
	case list:
		items := list{}
		for _, element := range value {
			items = append(items, toItem(element))
		}
		return list{"array", items}
	case map[any]any:
		entries := list{}
		for key, entry := range value {
			entries = append(entries, list{toItem(key), toItem(entry)})
		}
		return list{"map", entries}
	case cbor.Tag:
		return list{"tag", fmt.Sprint(value.Number), toItem(value.Content)}
	}
	panic(fmt.Sprintf("unexpected %T", value))
}

func orError(step func() any) (result any) {
	defer func() {
		if failure := recover(); failure != nil {
			result = list{"error", fmt.Sprint(failure)}
		}
	}()
	return step()
}

func mode(options cbor.EncOptions, times cbor.TimeMode) cbor.EncMode {
	options.Time = times
	options.TimeTag = cbor.EncTagRequired
	return must(options.EncMode())
}

func main() {
	var requests []struct {
		Item any
		Hex  string
	}
	must(0, json.NewDecoder(os.Stdin).Decode(&requests))
	modes := map[string]cbor.EncMode{
		"written":      mode(cbor.EncOptions{}, cbor.TimeRFC3339Nano),
		"bytewise":     mode(cbor.CoreDetEncOptions(), cbor.TimeUnixDynamic),
		"length-first": mode(cbor.CanonicalEncOptions(), cbor.TimeUnixDynamic),
	}
	replies := list{}
	for _, request := range requests {
		reply := map[string]any{"read": orError(func() any {
			var value any
			must(0, cbor.Unmarshal(must(hex.DecodeString(request.Hex)), &value))
			return toItem(value)
		})}
		for name, encoder := range modes {
			reply[name] = orError(func() any {
				return hex.EncodeToString(must(encoder.Marshal(toValue(request.Item))))
			})
		}
		replies = append(replies, reply)
	}
	must(0, json.NewEncoder(os.Stdout).Encode(replies))
}
