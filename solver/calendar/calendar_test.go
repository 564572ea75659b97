package calendar_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/seqmine/seqmine/solver/calendar"
)

func Example() {
	friday, _ := calendar.ParseTime("2027-01-08 22:00")
	nights, _ := calendar.ParseShifts("Mon-Fri 22:00-06:00")
	daysOff, _ := calendar.ParseDaysOff("2027-01-09..2027-01-11")
	c, _ := calendar.New(friday, nights, daysOff)
	fmt.Println(c.Ends(8 * time.Hour).Format("Mon 15:04"))
	fmt.Println(c.Begins(8 * time.Hour).Format("Mon 15:04"))
	// Output:
	// Sat 06:00
	// Tue 22:00
}

func TestFaultyShiftsAndDatesAreRefused(t *testing.T) {
	for _, text := range []string{"", "Mon-Fri", "Mon-Fry 06:00-14:00", "06:00", "06:60-14:00", "24:00-06:00", "6-25", "T 6-14"} {
		if _, err := calendar.ParseShifts(text); err == nil {
			t.Errorf("the shifts %q were accepted", text)
		}
	}
	for _, text := range []string{"", "7/1/2027", "2027-02-30", "2027-01-09..2027-01-08"} {
		_, startErr := calendar.ParseTime(text)
		if _, err := calendar.ParseDaysOff(text); err == nil || startErr == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
