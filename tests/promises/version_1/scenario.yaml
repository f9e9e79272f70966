format: rerail-scenario
version: 1
name: A made-up single line with one passing place
platform_change_cost: 30 s
layout:
  route_setting_time: 5 s
  route_release_time: 3 s
  segments:
    - {name: west, length: 2000, position: [0, 0]}
    - {name: Mw, length: 60, speed_limit: 60, position: [1, 0]}
    - {name: M1, length: 300, station: Mill, platform: "1", position: [2, 0]}
    - {name: M2, length: 300, station: Mill, platform: "2", platform_length: 200, position: [2, 1]}
    - {name: Me, length: 60, position: [3, 0]}
    - {name: east, length: 2000, position: [4, 0]}
  tracks:
    - [west, Mw, M1, Me, east]
    - [west, Mw, M2, Me, east]
  signals:
    - {name: from-west, at: west, towards: Mw}
    - {name: from-east, at: east, towards: Me}
    - {name: M1-east, at: M1, towards: Me}
    - {name: M2-east, at: M2, towards: Me}
    - {name: M1-west, at: M1, towards: Mw}
    - {name: M2-west, at: M2, towards: Mw}
  groups: {throat: [Mw, Me]}
trains:
  - id: "11"
    speed: 100
    length: 120
    category: passenger
    passengers: 80
    stops:
      - {at: west, departure: "7:00"}
      - {at: Mill, arrival: "7:02", departure: "7:03", dwell: 30 s, platform: "1"}
      - {at: east, arrival: "7:04"}
  - id: "22"
    speed: 100
    category: passenger
    passengers: 40
    stops:
      - {at: east, departure: "7:04"}
      - {at: Mill, arrival: "7:06", platform: "2"}
  - id: "23"
    speed: 100
    category: passenger
    stops:
      - {at: Mill, departure: "7:12"}
      - {at: east, arrival: "7:13"}
  - id: F7
    speed: 50
    length: 280
    acceleration: 0.2
    braking: 0.3
    category: freight
    running_times: {west: 3 min}
    stops:
      - {at: west, departure: "7:20"}
      - {at: Mill, passes: true}
      - {at: east, arrival: "7:24"}
  - id: "33"
    category: passenger
    stops: [{at: west, departure: "7:40"}, {at: east, arrival: "7:43"}]
turnarounds:
  - {arriving: "22", departing: "23", time: 4 min}
connections:
  - {arriving: "11", departing: "23", at: Mill, time: 2 min, cost: 10 min}
disruptions:
  - {type: late, train: "11", by: 3 min}
  - {type: dwell, train: "11", at: Mill, by: 1 min}
  - {type: closure, at: Mill, platform: "1", start: "7:20", end: "7:30"}
  - {type: speed, at: throat, speed: 30, start: "7:00", end: "8:00"}
  - {type: cancel, train: "33"}
  - type: extra
    train: {id: X1, category: special, stops: [{at: east, departure: "7:22"}, {at: west, arrival: "7:25"}]}
