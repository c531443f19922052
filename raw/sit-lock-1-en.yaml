version: 3
maker: SIT
language: en
# From the running text of the whole catalog, which this extract has blanked.
series:
  - {names: [SIT-LOCK 1], axial_displacement: false, lubrication: oiled, forbids_mos2: true}
# From its order form.
  - {names: [SIT-LOCK 1], order_code: "CAL 1 F{d}/{D}"}
