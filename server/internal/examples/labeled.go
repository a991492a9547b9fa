package examples

// The shops, mills, swimmers and amounts here are made up. The cities are real, placed to about a tenth of a degree.

func bakeries() Files {
	return sides(File{"bakeries", []byte(`name,x,y,supply
Old Mill,0.6,3.4,150
Sunrise,2.9,3.9,90
Stone Oven,2.2,1.9,160
Harbor Loaf,5.3,2.6,120
Rye Corner,3.9,0.4,80
`)}, File{"cafés", []byte(`name,x,y,demand
Library,0.2,2.1,70
Station,1.7,4.4,110
Market,1.5,2.8,60
Riverside,0.9,0.7,80
Campus,3.7,2.7,100
Museum,4.7,4.1,50
Park Kiosk,2.6,0.6,40
Pier,5.7,1.0,90
`)})
}

func coffee() Files {
	return sides(File{"growers", []byte(`city,latitude,longitude,supply
Belo Horizonte,-19.9,-43.9,300
Medellín,6.2,-75.6,120
Lima,-12.0,-77.0,40
Tegucigalpa,14.1,-87.2,60
Veracruz,19.2,-96.1,40
Addis Ababa,9.0,38.7,80
Kampala,0.3,32.6,60
Abidjan,5.3,-4.0,20
Bengaluru,13.0,77.6,50
Buôn Ma Thuột,12.7,108.0,160
Medan,3.6,98.7,60
Port Moresby,-9.4,147.2,10
`)}, File{"cities", []byte(`city,latitude,longitude,demand
New York,40.7,-74.0,120
Seattle,47.6,-122.3,60
Los Angeles,34.1,-118.2,70
Toronto,43.7,-79.4,40
Buenos Aires,-34.6,-58.4,40
London,51.5,-0.1,70
Madrid,40.4,-3.7,50
Rome,41.9,12.5,80
Hamburg,53.6,10.0,90
Helsinki,60.2,24.9,40
Istanbul,41.0,29.0,40
Cairo,30.0,31.2,30
Cape Town,-33.9,18.4,20
Dubai,25.2,55.3,30
Shanghai,31.2,121.5,50
Seoul,37.6,127.0,50
Tokyo,35.7,139.7,80
Melbourne,-37.8,145.0,40
`)})
}

func freight() Files {
	files := sides(File{"mills", []byte(`mill,supply
North Mill,90
River Mill,60
Hill Mill,80
Coast Mill,70
`)}, File{"yards", []byte(`yard,demand
Airport,40
Bridge,70
Docks,50
Hospital,30
School,45
Stadium,65
`)})
	files["cost_matrix"] = File{"freight rates", []byte(`,Airport,Bridge,Docks,Hospital,School,Stadium
North Mill,12,19,inf,14,22,17
River Mill,21,8,11,13,18,20
Hill Mill,15,16,24,inf,9,13
Coast Mill,inf,12,7,20,23,15
`)}
	return files
}

func pallets() Files {
	return Files{"cost_matrix": {"pallet rates", []byte(`,Old Town,Harbor,University,Airport,Lakeside,Mall,Hillcrest,Supply
North Depot,14,22,9,27,12,19,11,1200
East Depot,18,8,21,10,25,13,-,1100
South Depot,24,17,26,15,20,16,23,2200
West Depot,13,25,16,-,15,21,18,1500
Demand,620,540,480,710,390,850,410,
`)}}
}

// relay has times in seconds. Swimmer A is the fastest at three strokes, and can swim only one.
func relay() Files {
	return Files{"cost_matrix": {"swimmers' times", []byte(`,Backstroke,Breaststroke,Butterfly,Freestyle
Swimmer A,61.2,70.4,58.1,53.6
Swimmer B,62.0,74.9,61.8,55.9
Swimmer C,66.3,69.8,63.5,57.2
Swimmer D,65.1,73.0,62.4,54.3
Swimmer E,67.5,70.9,64.0,58.8
Swimmer F,64.4,76.2,63.1,56.7
`)}}
}
