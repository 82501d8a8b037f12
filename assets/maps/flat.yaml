image: flat.png
resolution: 0.05
origin: [0.0, 0.0, 0.0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
neurohelm_version: 1
start: [1.0, 1.5, 0.0]
destinations:
  bed: [8.5, 6.3]
  table: [4.7, 1.1]
  window: [3.3, 6.1]
  door: [10.0, 3.75]
  sofa: [1.7, 5.6]
  toilet: [9.4, 1.3]
walls: []
people: []
tag_cell: 1.0
