image: ward.png
resolution: 0.05
origin: [0.0, 0.0, 0.0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
neurohelm_version: 1
start: [6.0, 4.5, 0.0]
destinations:
  bed: [10.8, 7.7]
  table: [5.7, 1.4]
  window: [3.3, 8.0]
  door: [12.0, 4.5]
  sofa: [1.7, 1.5]
  toilet: [11.3, 1.5]
walls: []
people:
- - [1.0, 5.4]
  - [11.0, 5.4]
- - [8.6, 6.7]
  - [8.6, 8.4]
tag_cell: 1.0
