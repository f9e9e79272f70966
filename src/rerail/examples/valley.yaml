# An invented line with invented trains: none of these places exists.
#
#   Ashford ==== Brook ==== Castle ---- Dunmere ---- Elm Halt ---- Fenwick ---- Glenhead
#        double track                             single track
#
# Dunmere and Fenwick have loops; the one at Fenwick is too short for the freight train.
format: rerail-scenario
version: 1
name: An invented morning on an invented valley line
layout:
  name: valley
  route_setting_time: 10 s
  route_release_time: 5 s
  segments:
    - {name: A1, length: 700, station: Ashford, platform: "1", speed_limit: 60, position: [0, 0]}
    - {name: A2, length: 700, station: Ashford, platform: "2", speed_limit: 60, position: [0, 1]}
    - {name: A3, length: 700, station: Ashford, position: [0, 2], speed_limit: 40}
    - {name: A-east, length: 200, speed_limit: 60, position: [1, 0.5]}
    - {name: AB-down, length: 4200, position: [2, 0]}
    - {name: AB-up, length: 4200, position: [2, 1]}
    - {name: B1, length: 600, station: Brook, platform: "1", position: [3, 0]}
    - {name: B2, length: 600, station: Brook, platform: "2", position: [3, 1]}
    - {name: BC-down, length: 5100, position: [4, 0]}
    - {name: BC-up, length: 5100, position: [4, 1]}
    - {name: C-west, length: 200, speed_limit: 80, position: [5, 0.5]}
    - {name: C1, length: 650, station: Castle, platform: "1", position: [6, 0]}
    - {name: C2, length: 650, station: Castle, platform: "2", position: [6, 1]}
    - {name: C3, length: 650, station: Castle, platform: "3", speed_limit: 40, position: [6, 2]}
    - {name: C-east, length: 150, speed_limit: 80, position: [7, 0.5]}
    - {name: CD, length: 6300, speed_limit: 100, position: [8, 0.5]}
    - {name: D1, length: 600, station: Dunmere, platform: "1", position: [9, 0]}
    - {name: D2, length: 600, station: Dunmere, platform: "2", speed_limit: 50, position: [9, 1]}
    - {name: DE, length: 2800, speed_limit: 90, position: [10, 0.5]}
    - {name: E1, length: 160, station: Elm Halt, platform: "1", position: [11, 0.5]}
    - {name: EF, length: 3100, speed_limit: 90, position: [12, 0.5]}
    - {name: F1, length: 300, station: Fenwick, platform: "1", position: [13, 0]}
    - {name: F2, length: 300, station: Fenwick, platform: "2", speed_limit: 50, position: [13, 1]}
    - {name: FG, length: 5600, speed_limit: 80, position: [14, 0.5]}
    - {name: G1, length: 250, station: Glenhead, platform: "1", speed_limit: 40, position: [15, 0]}
    - {name: G2, length: 600, station: Glenhead, speed_limit: 30, position: [15, 1]}
  tracks:
    - [C1, C-east, CD, D1, DE, E1, EF, F1, FG, G1]
    - [C2, C-east, CD, D2, DE, E1, EF, F2, FG, G2]
    - [C3, C-east, CD]
    - [F1, FG, G2]
    - [F2, FG, G1]
  one_way_tracks:
    - [A1, A-east, AB-down, B1, BC-down, C-west, C1, C-east]
    - [A2, A-east, AB-down]
    - [A3, A-east, AB-down]
    - [BC-down, C-west, C2, C-east]
    - [BC-down, C-west, C3, C-east]
    - [C-east, C2, C-west, BC-up, B2, AB-up, A-east, A2]
    - [C-east, C1, C-west, BC-up]
    - [C-east, C3, C-west, BC-up]
    - [AB-up, A-east, A1]
    - [AB-up, A-east, A3]
  signals:
    - {name: A1-out, at: A1, towards: A-east}
    - {name: A2-out, at: A2, towards: A-east}
    - {name: A3-out, at: A3, towards: A-east}
    - {name: A-home, at: AB-up, towards: A-east}
    - {name: B-home-down, at: AB-down, towards: B1}
    - {name: B1-out, at: B1, towards: BC-down}
    - {name: B-home-up, at: BC-up, towards: B2}
    - {name: B2-out, at: B2, towards: AB-up}
    - {name: C-home-down, at: BC-down, towards: C-west}
    - {name: C-home-up, at: CD, towards: C-east}
    - {name: C1-down, at: C1, towards: C-east}
    - {name: C2-down, at: C2, towards: C-east}
    - {name: C3-down, at: C3, towards: C-east}
    - {name: C1-up, at: C1, towards: C-west}
    - {name: C2-up, at: C2, towards: C-west}
    - {name: C3-up, at: C3, towards: C-west}
    - {name: D-home-down, at: CD, towards: D1}
    - {name: D-home-up, at: DE, towards: D1}
    - {name: D1-down, at: D1, towards: DE}
    - {name: D2-down, at: D2, towards: DE}
    - {name: D1-up, at: D1, towards: CD}
    - {name: D2-up, at: D2, towards: CD}
    - {name: F-home-down, at: EF, towards: F1}
    - {name: F-home-up, at: FG, towards: F1}
    - {name: F1-down, at: F1, towards: FG}
    - {name: F2-down, at: F2, towards: FG}
    - {name: F1-up, at: F1, towards: EF}
    - {name: F2-up, at: F2, towards: EF}
    - {name: G-home, at: FG, towards: G1}
    - {name: G1-out, at: G1, towards: FG}
    - {name: G2-out, at: G2, towards: FG}
platform_change_cost: 30 s
trains:
  - id: "101"
    speed: 120
    length: 120
    stops:
      - {at: Ashford, departure: "07:00", platform: "1"}
      - {at: Brook, arrival: "07:04", departure: "07:05", dwell: 30 s, platform: "1"}
      - {at: Castle, arrival: "07:10", departure: "07:11", dwell: 30 s, platform: "1"}
      - {at: Dunmere, arrival: "07:17", departure: "07:19", dwell: 30 s, platform: "1"}
      - {at: Elm Halt, arrival: "07:22", departure: "07:23", dwell: 30 s}
      - {at: Fenwick, arrival: "07:27", departure: "07:28", dwell: 30 s, platform: "1"}
      - {at: Glenhead, arrival: "07:34", platform: "1"}
  - id: "102"
    speed: 120
    length: 120
    stops:
      - {at: Glenhead, departure: "07:01", platform: "1"}
      - {at: Fenwick, arrival: "07:07", departure: "07:08", dwell: 30 s, platform: "2"}
      - {at: Elm Halt, arrival: "07:12", departure: "07:13", dwell: 30 s}
      - {at: Dunmere, arrival: "07:17", departure: "07:19", dwell: 30 s, platform: "2"}
      - {at: Castle, arrival: "07:25", departure: "07:26", dwell: 30 s, platform: "2"}
      - {at: Brook, arrival: "07:31", departure: "07:32", dwell: 30 s, platform: "2"}
      - {at: Ashford, arrival: "07:37", platform: "2"}
  - id: "103"
    speed: 120
    length: 120
    stops:
      - {at: Ashford, departure: "07:40", platform: "1"}
      - {at: Brook, arrival: "07:44", departure: "07:45", dwell: 30 s, platform: "1"}
      - {at: Castle, arrival: "07:50", departure: "07:51", dwell: 30 s, platform: "1"}
      - {at: Dunmere, arrival: "07:57", departure: "07:59", dwell: 30 s, platform: "1"}
      - {at: Elm Halt, arrival: "08:02", departure: "08:03", dwell: 30 s}
      - {at: Fenwick, arrival: "08:07", departure: "08:08", dwell: 30 s, platform: "1"}
      - {at: Glenhead, arrival: "08:14", platform: "1"}
  - id: "104"
    speed: 120
    length: 120
    stops:
      - {at: Glenhead, departure: "07:41", platform: "1"}
      - {at: Fenwick, arrival: "07:47", departure: "07:48", dwell: 30 s, platform: "2"}
      - {at: Elm Halt, arrival: "07:52", departure: "07:53", dwell: 30 s}
      - {at: Dunmere, arrival: "07:57", departure: "07:59", dwell: 30 s, platform: "2"}
      - {at: Castle, arrival: "08:05", departure: "08:06", dwell: 30 s, platform: "2"}
      - {at: Brook, arrival: "08:11", departure: "08:12", dwell: 30 s, platform: "2"}
      - {at: Ashford, arrival: "08:17", platform: "2"}
  - id: "105"
    speed: 120
    length: 120
    stops:
      - {at: Ashford, departure: "08:20", platform: "1"}
      - {at: Brook, arrival: "08:24", departure: "08:25", dwell: 30 s, platform: "1"}
      - {at: Castle, arrival: "08:30", departure: "08:31", dwell: 30 s, platform: "1"}
      - {at: Dunmere, arrival: "08:37", departure: "08:39", dwell: 30 s, platform: "1"}
      - {at: Elm Halt, arrival: "08:42", departure: "08:43", dwell: 30 s}
      - {at: Fenwick, arrival: "08:47", departure: "08:48", dwell: 30 s, platform: "1"}
      - {at: Glenhead, arrival: "08:54", platform: "1"}
  - id: "106"
    speed: 120
    length: 120
    stops:
      - {at: Glenhead, departure: "08:21", platform: "1"}
      - {at: Fenwick, arrival: "08:27", departure: "08:28", dwell: 30 s, platform: "2"}
      - {at: Elm Halt, arrival: "08:32", departure: "08:33", dwell: 30 s}
      - {at: Dunmere, arrival: "08:37", departure: "08:39", dwell: 30 s, platform: "2"}
      - {at: Castle, arrival: "08:45", departure: "08:46", dwell: 30 s, platform: "2"}
      - {at: Brook, arrival: "08:51", departure: "08:52", dwell: 30 s, platform: "2"}
      - {at: Ashford, arrival: "08:57", platform: "2"}
  - id: "201"
    speed: 100
    length: 80
    stops:
      - {at: Ashford, departure: "07:08", platform: "2"}
      - {at: Brook, arrival: "07:12", departure: "07:13", dwell: 30 s, platform: "1"}
      - {at: Castle, arrival: "07:19", platform: "3"}
  - id: "202"
    speed: 100
    length: 80
    stops:
      - {at: Castle, departure: "07:31", platform: "3"}
      - {at: Brook, arrival: "07:37", departure: "07:38", dwell: 30 s, platform: "2"}
      - {at: Ashford, arrival: "07:43", platform: "2"}
  - id: "203"
    speed: 100
    length: 80
    stops:
      - {at: Ashford, departure: "07:50", platform: "2"}
      - {at: Brook, arrival: "07:54", departure: "07:55", dwell: 30 s, platform: "1"}
      - {at: Castle, arrival: "08:01", platform: "3"}
  - id: "204"
    speed: 100
    length: 80
    stops:
      - {at: Castle, departure: "08:11", platform: "3"}
      - {at: Brook, arrival: "08:17", departure: "08:18", dwell: 30 s, platform: "2"}
      - {at: Ashford, arrival: "08:23", platform: "2"}
  - id: F900
    speed: 70
    length: 480
    acceleration: 0.2
    braking: 0.3
    stops:
      - {at: A3, departure: "07:14"}
      - {at: G2, arrival: "08:10"}
turnarounds:
  - {arriving: "101", departing: "104", time: 4 min}
  - {arriving: "103", departing: "106", time: 4 min}
  - {arriving: "201", departing: "202", time: 4 min}
  - {arriving: "202", departing: "203", time: 4 min}
  - {arriving: "203", departing: "204", time: 4 min}
connections:
  - {arriving: "102", departing: "202", at: Castle, time: 2 min, cost: 10 min}
disruptions:
  - {type: late, train: "102", by: 9 min}
  - {type: closure, at: Castle, platform: "1", start: "07:45", end: "08:15"}
  - {type: speed, at: EF, speed: 50, start: "08:00", end: "09:00"}
