jobs:
  - reduce_sectors:
      reduce:
        - {topologies: [box1l], sectors: [15], r: 5, s: 2}
      select_integrals:
        select_mandatory_list:
          - [box1l, list]
  - kira2math:
      target:
        - [box1l, list]
