# The throat of Courtrai (Kortrijk) station. How the track is joined follows the layout that
# Cappart and Schaus published as CSPLib problem 78. The lengths are assumed, the trains invented.
format: rerail-scenario
version: 1
name: An invented peak hour at Courtrai, on assumed lengths
layout:
  name: courtrai
  reserves_destination: false
  segments:
    - {name: T_23D, length: 400, position: [0, 0]}
    - {name: T_MD, length: 600, position: [0, 1]}
    - {name: T_MXD, length: 600, position: [0, 2]}
    - {name: T_OD, length: 600, position: [0, 3]}
    - {name: T_OXD, length: 600, position: [0, 4]}
    - {name: T_25, length: 180, position: [1, 1]}
    - {name: T_26, length: 200, position: [2, 2]}
    - {name: T_27, length: 200, position: [3, 3]}
    - {name: T_28, length: 220, position: [4, 4]}
    - {name: T_12D, length: 300, position: [2, 0]}
    - {name: T_13, length: 180, position: [3, 1]}
    - {name: T_14, length: 200, position: [4, 2]}
    - {name: T_15, length: 200, position: [5, 3]}
    - {name: T_16, length: 180, position: [6, 4]}
    - {name: T_9D, length: 240, position: [6, 6]}
    - {name: T_7D, length: 400, position: [7, 1]}
    - {name: T_8D, length: 400, position: [7, 2]}
    - {name: T_EXD, length: 450, position: [7, 3]}
    - {name: T_ED, length: 450, position: [7, 4]}
    - {name: T_FD, length: 450, position: [7, 5]}
    - {name: T_GD, length: 400, position: [7, 6]}
    - {name: T_HD, length: 400, position: [7, 7]}
    - {name: T_ID, length: 400, position: [7, 8]}
  tracks:
    - [T_MD, T_25, T_13, T_7D]
    - [T_MXD, T_26, T_14, T_8D]
    - [T_OD, T_27, T_15, T_EXD]
    - [T_OXD, T_28, T_16, T_ED]
    - [T_23D, T_25, T_26, T_27, T_28, T_9D, T_GD]
    - [T_MD, T_25, T_26, T_27, T_15, T_16, T_FD]
    - [T_MXD, T_26, T_27]
    - [T_12D, T_13, T_14, T_15, T_16, T_ED]
    - [T_14, T_15, T_EXD]
    - [T_OD, T_27, T_28, T_16, T_FD]
    - [T_OXD, T_28, T_9D, T_HD]
    - [T_28, T_9D, T_ID]
  signals:
    - {name: S_23D, at: T_23D, towards: T_25}
    - {name: S_MD, at: T_MD, towards: T_25}
    - {name: S_MXD, at: T_MXD, towards: T_26}
    - {name: S_OD, at: T_OD, towards: T_27}
    - {name: S_OXD, at: T_OXD, towards: T_28}
    - {name: S_12D, at: T_12D, towards: T_13}
    - {name: S_7D, at: T_7D, towards: T_13}
    - {name: S_8D, at: T_8D, towards: T_14}
    - {name: S_EXD, at: T_EXD, towards: T_15}
    - {name: S_ED, at: T_ED, towards: T_16}
    - {name: S_FD, at: T_FD, towards: T_16}
    - {name: S_GD, at: T_GD, towards: T_9D}
    - {name: S_HD, at: T_HD, towards: T_9D}
    - {name: S_ID, at: T_ID, towards: T_9D}
trains:
  - {id: "47210", speed: 15, stops: [{at: T_23D, arrival: "7:30"}, {at: T_GD, arrival: "7:40"}]}
  - {id: "2317", speed: 40, stops: [{at: T_MD, arrival: "7:31"}, {at: T_ED, arrival: "7:33"}]}
  - {id: "5561", speed: 40, stops: [{at: T_EXD, arrival: "7:31"}, {at: T_MXD, arrival: "7:34"}]}
  - {id: "1908", speed: 40, stops: [{at: T_FD, arrival: "7:32"}, {at: T_OD, arrival: "7:34"}]}
  - {id: "732", speed: 40, stops: [{at: T_OXD, arrival: "7:33"}, {at: T_HD, arrival: "7:35"}]}
  - {id: "4105", speed: 30, stops: [{at: T_MXD, arrival: "7:34"}, {at: T_8D, arrival: "7:37"}]}
  - {id: "2340", speed: 40, stops: [{at: T_ED, arrival: "7:35"}, {at: T_MD, arrival: "7:37"}]}
  - {id: "5584", speed: 40, stops: [{at: T_OD, arrival: "7:35"}, {at: T_EXD, arrival: "7:38"}]}
  - {id: "48833", speed: 15, stops: [{at: T_ID, arrival: "7:40"}, {at: T_MXD, arrival: "7:50"}]}
  - {id: "709", speed: 40, stops: [{at: T_HD, arrival: "7:42"}, {at: T_OXD, arrival: "7:44"}]}
  - {id: "1931", speed: 40, stops: [{at: T_OD, arrival: "7:42"}, {at: T_FD, arrival: "7:44"}]}
  - {id: "4128", speed: 30, stops: [{at: T_7D, arrival: "7:43"}, {at: T_MD, arrival: "7:45"}]}
  - {id: "2318", speed: 40, stops: [{at: T_MD, arrival: "7:44"}, {at: T_ED, arrival: "7:46"}]}
  - {id: "5562", speed: 40, stops: [{at: T_EXD, arrival: "7:44"}, {at: T_MXD, arrival: "7:47"}]}
  - {id: "90412", speed: 20, stops: [{at: T_12D, arrival: "7:52"}, {at: T_FD, arrival: "7:58"}]}
  - {id: "733", speed: 40, stops: [{at: T_OXD, arrival: "7:53"}, {at: T_ED, arrival: "7:55"}]}
  - {id: "1909", speed: 40, stops: [{at: T_FD, arrival: "7:54"}, {at: T_OD, arrival: "7:56"}]}
  - {id: "4106", speed: 30, stops: [{at: T_MXD, arrival: "7:54"}, {at: T_EXD, arrival: "7:57"}]}
  - {id: "47255", speed: 15, stops: [{at: T_GD, arrival: "8:01"}, {at: T_23D, arrival: "8:11"}]}
  - {id: "2341", speed: 40, stops: [{at: T_ED, arrival: "8:02"}, {at: T_MD, arrival: "8:04"}]}
  - {id: "5585", speed: 40, stops: [{at: T_OD, arrival: "8:03"}, {at: T_EXD, arrival: "8:05"}]}
  - {id: "710", speed: 40, stops: [{at: T_HD, arrival: "8:03"}, {at: T_OXD, arrival: "8:05"}]}
  - {id: "1932", speed: 40, stops: [{at: T_MXD, arrival: "8:04"}, {at: T_FD, arrival: "8:07"}]}
  - {id: "4129", speed: 30, stops: [{at: T_8D, arrival: "8:20"}, {at: T_MXD, arrival: "8:23"}]}
