package data

import (
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// trailer is what comes between an instance's times and the next instance, or the end.
type trailer struct {
	*parser
	instance *solver.Instance
	size     sizeLine
	width    int // of the rows of times
}

// skip leaves out a best value, an order, and any unknown section under a caption. Other
// numbers may be times that the size miscounts, so they are refused. It returns the next instance's rows.
func (t trailer) skip(rows []row) (next []row, err error) {
	var skipped []row
	captionsFrom := 0 // of those that stand just before row k
	isCaptioned := false
	for k, r := range rows {
		continuesTimes := k == 0 && !r.afterGap && timeCount(r) == t.width && r.isData()
		if r.isCaption() && !continuesTimes {
			isCaptioned = true
			if r.isData() && !announcesInstance(r) {
				skipped = append(skipped, r)
			}
			continue
		}
		isAnnounced := slices.ContainsFunc(rows[captionsFrom:k], announcesInstance)
		if isAnnounced || !continuesTimes && t.startsInstance(rows[k:], isCaptioned) {
			next = rows[captionsFrom:]
			skipped = slices.DeleteFunc(skipped, func(r row) bool { return r.line >= next[0].line })
			break
		}
		isLabelled := r.hasLabel() && (timeCount(r) != t.width || answerLabel.MatchString(r.cells[0]))
		if !isCaptioned && !isLabelled && (continuesTimes || !t.isAnswer(r)) {
			return nil, t.errorf(r.line, "unexplained extra numbers after the %s instance", t.instance.Package())
		}
		skipped = append(skipped, r)
		captionsFrom = k + 1
	}
	t.report(rows, skipped)
	return next, nil
}

func (t trailer) report(rows, skipped []row) {
	if len(skipped) == 0 {
		return
	}
	first, last := rows[0], skipped[len(skipped)-1]
	if first.line == last.line {
		t.leaveOut("line %d, after the times: %.40q", first.line, first.text())
	} else {
		t.leaveOut("lines %d to %d, after the times, from %.40q on", first.line, last.line, first.text())
	}
}

// startsInstance is stricter in a section, whose numbers may look like a size by chance.
func (t trailer) startsInstance(rows []row, inSection bool) bool {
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
func (t trailer) isAnswer(r row) bool {
	cells := r.filled()
	if len(cells) == 1 {
		return t.width > 1
	}
	numbers, ok := integers(r)
	slices.Sort(numbers)
	isOrder := ok && len(numbers) == t.instance.Jobs() && numbers[0] <= 1
	for k, number := range numbers {
		isOrder = isOrder && number == numbers[0]+int64(k)
	}
	return isOrder
}
