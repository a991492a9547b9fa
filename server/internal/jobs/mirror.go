package jobs

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"slices"
	"time"

	"earthmover/server/internal/store"
)

// reportEvery is how often a worker passes its progress on. A run that ends sooner writes none.
const reportEvery = 50 * time.Millisecond

// report copies the progress of the running method from an attempt's feed into the database.
func (a *attempt) report(ctx context.Context) {
	var shown *sketchMessage
	for next, part := 0, 1; sleep(ctx, reportEvery); {
		_, index := a.feed.state()
		messages, sketch, _ := a.feed.read(next)
		if _, now := a.feed.state(); now != index {
			continue
		}
		var steps []progressMessage
		for _, message := range thin(messages) {
			if step, ok := message.(progressMessage); ok && step.Index == index {
				steps = append(steps, step)
			}
		}
		report := store.Report{Part: part, Index: index, Steps: pack(steps)}
		if sketch != nil && sketch != shown {
			report.Sketch = pack(sketch)
		}
		if steps == nil && report.Sketch == nil {
			continue
		}
		// What could not be stored goes with the next report.
		if a.store.AddReport(context.WithoutCancel(ctx), a.job.Args.Run, a.job.Args.Turn, report) == nil {
			next, part, shown = next+len(messages), part+1, sketch
			a.announce(ctx, changed, a.job.Args.Run)
		}
	}
}

// pack uses gob because, unlike JSON, it keeps a figure that is not a number.
func pack(value any) []byte {
	var data bytes.Buffer
	_ = gob.NewEncoder(&data).Encode(value) // plain structs, into memory
	return data.Bytes()
}

func unpack(data []byte, into any) error { return gob.NewDecoder(bytes.NewReader(data)).Decode(into) }

// A mirror fills a feed from the database, for all of this process's followers of one run.
type mirror struct {
	*Queue
	id   string
	feed *feed
	// turn and part say which reports were read, and last is the latest step that was published.
	turn, part int
	last       *progressMessage
}

// run works until the run has ended or nobody follows it. After a fault it waits for the next nudge.
func (m *mirror) run() {
	ctx := context.WithoutCancel(m.feed.cancelled) // a cancelled query would cost its connection
	for {
		nudged := m.feed.nudged.next()
		if err := m.catchUp(ctx); errors.Is(err, store.ErrNotFound) {
			m.feed.publish(endMessage{Type: "end", Status: store.Cancelled})
		}
		select {
		case <-nudged:
		case <-m.feed.ended:
			return
		case <-m.feed.cancelled.Done():
			return
		}
	}
}

func (m *mirror) catchUp(ctx context.Context) error {
	run, err := m.store.Run(ctx, m.id)
	if err != nil {
		return err
	}
	if run.Turn != m.turn {
		m.turn, m.part, m.last = run.Turn, 0, nil
		m.feed.setRunning(false)
	}
	if run.Status == store.Queued {
		return nil
	}
	_, heard := m.feed.state()
	past, err := m.replay(ctx, run, heard, false)
	if err != nil {
		return err
	}
	if run.Status != store.Cancelled || slices.ContainsFunc(past, isProgress) {
		m.feed.setRunning(true)
	}
	m.feed.publish(slices.DeleteFunc(past, m.published)...)
	if run.Status.Ended() {
		return nil
	}
	return m.readReports(ctx, run)
}

// published reports whether a stored step is one that followers have already seen, or are past.
func (m *mirror) published(message Message) bool {
	step, ok := message.(progressMessage)
	return ok && m.last != nil && step.Index == m.last.Index && step.Seconds <= m.last.Seconds && step.Iteration <= m.last.Iteration
}

func (m *mirror) readReports(ctx context.Context, run *store.Run) error {
	reports, err := m.store.Reports(ctx, run, m.part)
	for _, report := range reports {
		m.part = report.Part
		var steps []progressMessage
		if unpack(report.Steps, &steps) != nil {
			continue // from another release; the stored history follows with the result
		}
		for _, step := range steps {
			m.feed.publish(step)
			m.last = &step
		}
		if sketch := new(sketchMessage); report.Sketch != nil && unpack(report.Sketch, sketch) == nil {
			m.feed.publishSketch(sketch)
		}
	}
	return err
}
