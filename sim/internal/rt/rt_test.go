package rt

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestAgendaRingsInOrderOfTimeThenOfSetting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var (
		a          agenda
		rung, want []int
	)
	alarms := make([]alarm, 200)
	for range 2000 {
		i := random.IntN(len(alarms))
		alarms[i].ring = func() { rung = append(rung, i) }
		want = slices.DeleteFunc(want, func(other int) bool { return other == i })
		if random.IntN(4) == 0 {
			a.cancel(&alarms[i])
		} else {
			a.set(&alarms[i], Duration(random.IntN(30)))
			want = append(want, i)
		}
	}
	slices.SortStableFunc(want, func(i, j int) int { return cmp.Compare(alarms[i].at, alarms[j].at) })
	if a.ringDue(30); !slices.Equal(rung, want) {
		t.Errorf("rang %v, want %v", rung, want)
	}
}

func TestAgendaDoesNotHoardCancelledAlarms(t *testing.T) {
	var (
		a  agenda
		al alarm
	)
	for i := range 1000 {
		a.set(&al, Duration(i))
		a.cancel(&al)
	}
	if len(a.heap) > 20 || a.first(1000) != nil {
		t.Errorf("%d entries are left, and the first is %v", len(a.heap), a.first(1000))
	}
}

func TestATimerThatRefiresAtOnceIsAFault(t *testing.T) {
	core := &Core{fleet: &Fleet{}}
	var timer Timer[int]
	timer.Init(core, func(int) { timer.Start(0, 0) })
	timer.Start(0, 0)
	if err := CatchFault(func() { core.agenda.ringDue(0) }); err == nil || !strings.Contains(err.Error(), "without time passing") {
		t.Errorf("got %v", err)
	}
}

func TestTableEntriesExpireAndAreFreed(t *testing.T) {
	core := &Core{}
	var table Table[int, struct{ value int }]
	table.Init(core, Hash, cmp.Compare)
	table.At(-1).value = 5
	for key := range 1000 {
		core.now = Duration(key)
		table.Keep(key, 3)
	}
	if keys := table.Keys(); !slices.Equal(keys, []int{-1, 997, 998, 999}) || table.Find(-1).value != 5 || len(table.entries.cells) > 50 {
		t.Errorf("the keys are %v, of %d held", keys, len(table.entries.cells))
	}
}

func TestATableMatchesAMapOfDeadlines(t *testing.T) {
	random, core, deadlines := rand.New(rand.NewPCG(7, 8)), &Core{}, map[int]Duration{}
	var table Table[int, struct{}]
	table.Init(core, Hash, cmp.Compare)
	for step := range 20000 {
		core.now += Duration(random.IntN(3))
		maps.DeleteFunc(deadlines, func(_ int, until Duration) bool { return until <= core.now })
		switch key, lifetime := random.IntN(40), Duration(random.IntN(200)); random.IntN(4) {
		case 0:
			table.Delete(key)
			delete(deadlines, key)
		case 1:
			if keys := table.Keys(); !slices.Equal(keys, slices.Sorted(maps.Keys(deadlines))) {
				t.Fatalf("step %d: the keys are %v, want those of %v", step, keys, deadlines)
			}
		default:
			table.Keep(key, lifetime)
			deadlines[key] = core.now + lifetime
		}
	}
}

func TestRecentMatchesAMapOfDeadlines(t *testing.T) {
	random, core, deadlines := rand.New(rand.NewPCG(9, 10)), &Core{}, map[Addr]Duration{}
	var recent Recent[Addr]
	recent.Init(core, Hash)
	for step := range 20000 {
		core.now += Duration(random.IntN(3))
		key, lifetime := Addr(random.IntN(80)), Duration(random.IntN(200)-20)
		if got, want := recent.Has(key), deadlines[key] > core.now; got != want {
			t.Fatalf("step %d: Has(%d) is %t", step, key, got)
		}
		recent.Add(key, lifetime)
		deadlines[key] = core.now + lifetime
		if random.IntN(300) == 0 {
			recent.Clear()
			clear(deadlines)
		}
	}
}

func TestBitsSurviveTheWire(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		var w Writer
		widths, values := make([]int, 8), make([]uint64, 8)
		for i := range widths {
			widths[i], values[i] = 1+random.IntN(64), random.Uint64()
			w.Put(values[i], widths[i])
		}
		r := Reader{bytes: w.bytes}
		for i, width := range widths {
			if got, want := r.Take(width), values[i]&(1<<width-1); got != want || r.failed {
				t.Fatalf("field %d of %v is %x, want %x", i, widths, got, want)
			}
		}
		if r.Take(8); !r.failed {
			t.Fatal("reading past the end went unnoticed")
		}
	}
}

func TestTruncateFaultsOutsideTheRange(t *testing.T) {
	for x, fits := range map[float64]bool{255.9: true, -0.9: true, 256: false, -1: false, math.Inf(1): false, math.NaN(): false} {
		if err := CatchFault(func() { Truncate[uint8](x) }); (err == nil) != fits {
			t.Errorf("%g: %v", x, err)
		}
	}
}

func TestHashMapMatchesGosMap(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	// So poor a hash makes long runs of cells, which also wrap around the array.
	m, twin := hashMap[int, int]{hash: func(key int) uint64 { return uint64(key % 7) }}, map[int]int{}
	for step := range 20000 {
		switch key := random.IntN(60); random.IntN(40) / 13 {
		case 0:
			m.remove(key)
			delete(twin, key)
		case 3:
			m.retain(func(value int) bool { return value%3 != 0 })
			maps.DeleteFunc(twin, func(_, value int) bool { return value%3 == 0 })
		default:
			m.put(key, step+1)
			twin[key] = step + 1
		}
		keys := m.sortedKeys(cmp.Compare)
		if !slices.Equal(keys, slices.Sorted(maps.Keys(twin))) || slices.ContainsFunc(keys, func(key int) bool { return m.get(key) != twin[key] }) {
			t.Fatalf("step %d: the keys are %v, want those of %v", step, keys, twin)
		}
	}
}
