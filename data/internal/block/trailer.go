package block

import (
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
)

// trailer is what comes between an instance's times and the next instance, or the end.
type trailer struct {
	finder
	size  sizeLine
	width int // of the rows of times
}

// skip leaves out a best value, an order, and any unknown section under a caption. Other
// numbers may be times that the size miscounts, so they are refused. It returns the next instance's rows.
func (t trailer) skip(rows []grid.Row) (next []grid.Row, err error) {
	var skipped []grid.Row
	captionsFrom := 0 // of those that stand just before row k
	isCaptioned := false
	for k, r := range rows {
		continuesTimes := k == 0 && !r.AfterGap && timeCount(r) == t.width && r.IsData()
		if r.IsCaption() && !continuesTimes {
			isCaptioned = true
			if r.IsData() && !announcesInstance(r) {
				skipped = append(skipped, r)
			} else {
				t.passProse(r)
			}
			continue
		}
		isAnnounced := slices.ContainsFunc(rows[captionsFrom:k], announcesInstance)
		if isAnnounced || !continuesTimes && t.startsInstance(rows[k:], isCaptioned) {
			next = rows[captionsFrom:]
			skipped = slices.DeleteFunc(skipped, func(r grid.Row) bool { return r.Line >= next[0].Line })
			break
		}
		isLabelled := r.HasLabel() && (timeCount(r) != t.width || isAnswerRow(r))
		if !isCaptioned && !isLabelled && (continuesTimes || !t.isAnswer(r)) {
			return nil, t.Errorf(r.Line, "unexplained extra numbers after the %dx%d instance", t.size.jobs, t.size.machines)
		}
		skipped = append(skipped, r)
		captionsFrom = k + 1
	}
	t.report(rows, skipped)
	return next, nil
}

func (t trailer) report(rows, skipped []grid.Row) {
	if len(skipped) == 0 {
		return
	}
	first, last := rows[0], skipped[len(skipped)-1]
	if first.Line == last.Line {
		t.LeaveOut(grid.CellsOf(skipped), "line %d, after the times: %.40q", first.Line, first.Text())
	} else {
		t.LeaveOut(
			grid.CellsOf(skipped),
			"lines %d to %d, after the times, from %.40q on",
			first.Line,
			last.Line,
			first.Text(),
		)
	}
}

// startsInstance is stricter in a section, whose numbers may look like a size by chance.
func (t trailer) startsInstance(rows []grid.Row, inSection bool) bool {
	size, rest, ok := t.readSize(rows)
	body := rest[leadingProse(rest):]
	if !ok || len(body) == 0 {
		return false
	}
	isLikeFirst := len(size.numbers) == len(t.size.numbers) && size.split == t.size.split
	if inSection && isLikeFirst && !size.split && timeCount(body[0]) != len(size.numbers) {
		return true // even if its first row is faulty
	}
	return size.fits(timeCount(body[0])) && (!inSection || isLikeFirst || size.rowCount(body) <= rowsLike(body))
}

// isAnswer holds for a single value, or for each job's number once.
func (t trailer) isAnswer(r grid.Row) bool {
	cells := r.Filled()
	if len(cells) == 1 {
		return t.width > 1
	}
	numbers, ok := integers(r)
	slices.Sort(numbers)
	isOrder := ok && len(numbers) == t.size.jobs && numbers[0] <= 1
	for k, number := range numbers {
		isOrder = isOrder && number == numbers[0]+int64(k)
	}
	return isOrder
}
