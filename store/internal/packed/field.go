package packed

import (
	"encoding/binary"
	"strings"
)

// Field is a place in a packed column, counted from 0.
type Field struct{ At, Size int }

func (f Field) of(row []byte) []byte { return row[f.At : f.At+f.Size] }

func (f Field) put(row []byte, value uint64) {
	digits := f.of(row)
	for len(digits) >= 4 {
		binary.LittleEndian.PutUint32(digits[len(digits)-4:], fourDigits[value%10_000])
		digits = digits[:len(digits)-4]
		value /= 10_000
	}
	for i := len(digits) - 1; i >= 0; i-- {
		digits[i] = '0' + byte(value%10)
		value /= 10
	}
}

// mostShortDigits fit a word.
const mostShortDigits = 8

// putShort is put in one store, for a field of up to mostShortDigits. It spoils up to seven bytes after the field.
func (f Field) putShort(row []byte, value uint32) {
	digits := uint64(fourDigits[value/10_000%10_000]) | uint64(fourDigits[value%10_000])<<32
	binary.LittleEndian.PutUint64(row[f.At:], digits>>uint(64-8*f.Size))
}

// fourDigits has each number's text, as a little-endian word.
var fourDigits = func() (table [10_000]uint32) {
	for n := range table {
		text := []byte{'0' + byte(n/1000), '0' + byte(n/100%10), '0' + byte(n/10%10), '0' + byte(n%10)}
		table[n] = binary.LittleEndian.Uint32(text)
	}
	return table
}()

func (f Field) integer(row []byte) int64 {
	var value int64
	digits, sign := f.digits(row)
	for _, digit := range digits {
		value = 10*value + int64(digit-'0')
	}
	return sign * value
}

func (f Field) digits(row []byte) (digits []byte, sign int64) {
	if digits = f.of(row); digits[0] == '-' {
		return digits[1:], -1
	}
	return digits, 1
}

// putText takes an integer of any size or sign.
func (f Field) putText(row []byte, text string) {
	digits, isNegative := strings.CutPrefix(text, "-")
	f.put(row, 0)
	copy(row[f.At+f.Size-len(digits):], digits)
	if isNegative {
		row[f.At] = '-'
	}
}

const numberDigits = 9

// NumberField is where member.vectors has a group's vector number.
func NumberField(group int) Field { return Field{At: group * numberDigits, Size: numberDigits} }

// PackNumbers encodes a member's vector numbers.
func PackNumbers(numbers []int) []byte {
	row := make([]byte, len(numbers)*numberDigits)
	for group, number := range numbers {
		NumberField(group).put(row, uint64(number))
	}
	return row
}

// UnpackNumbers is the inverse of [PackNumbers].
func UnpackNumbers(row []byte) []int {
	numbers := make([]int, len(row)/numberDigits)
	for group := range numbers {
		numbers[group] = int(NumberField(group).integer(row))
	}
	return numbers
}

// RowID is the id of a run's vector.
func RowID(runID int64, number int) int64 { return runID<<32 + int64(number) }
