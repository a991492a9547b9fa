package upload

import "testing"

func TestAlign(t *testing.T) {
	const picture, cloud, cities = "P2 2 1 1 1 0", "x,y,w\n10,10,1\n30,20,3\n", "lon,lat\n0,0\n4,2\n"
	for _, c := range []struct{ source, target, mode, used, want string }{
		{cloud, cities, "", AlignNone, "10 10:1|30 20:3 0 0|4 2"},
		{cloud, cities, AlignCenter, AlignCenter, "-15 -7.5:1|5 2.5:3 -2 -1|2 1"},
		{cloud, cities, AlignFit, AlignFit, "0 0.25:1|1 0.75:3 0 0.25|1 0.75"},
		{picture, cities, "", AlignFit, "0.25 0.5:1|0.75 0.5:0 0 0.25|1 0.75"},
		{"7,7\n", picture, Auto, AlignFit, "0.5 0.5 0.25 0.5:1|0.75 0.5:0"},
		{picture, cloud, AlignNone, AlignNone, "0.25 0.5:1|0.75 0.5:0 10 10:1|30 20:3"},
		{picture, picture, "", AlignNone, "0.25 0.5:1|0.75 0.5:0 0.25 0.5:1|0.75 0.5:0"},
		{picture, "P2 1 1 1 1", AlignFit, AlignFit, "0.5 0.5:1|1.5 0.5:0 0.5 0.5:1"},
	} {
		source, target := read(t, c.source, Settings{}), read(t, c.target, Settings{})
		before := source.Centroid[0]
		used, err := Align(source, target, c.mode)
		if got := spell(source) + " " + spell(target); err != nil || used != c.used || got != c.want {
			t.Errorf("%+v gave %s, %s, %v", c, used, got, err)
		}
		if source.Centroid[0] != before || c.source == picture && source.Measure.Width != 2 || target.Geographic != (c.target == cities && used == AlignNone) {
			t.Errorf("%+v changed the centroid, the grid or the meaning of degrees", c)
		}
	}
	if _, err := Align(read(t, cloud, Settings{}), read(t, cloud, Settings{}), "rotate"); err == nil {
		t.Error("an unknown mode was taken")
	}
}
