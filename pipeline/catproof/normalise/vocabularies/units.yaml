# Per quantity: a name, its size in the first unit of the list, and a pattern for how it is printed (in any case).
pressure:
  - [N/mm², 1, 'n\s?/\s?mm\s?[2?e]?|n\s?mm-2|mpa|nfmm.?']
  - [daN/mm², 10, 'dan\s?/\s?mm\s?2?']
  - [kgf/mm², 9.80665, '(?:kgf?|kp)\s?/\s?mm\s?2?']
  - [psi, 0.006894757293, 'psi|lbf?s?\s?/\s?in\s?2']
  - [ksi, 6.894757293, 'ksi']
  - [bar, 0.1, 'bar']
inertia:
  - [kgm², 1, 'kg\s?[·.*]?\s?[cm]?m\s?2']
speed:
  - [1/min, 1, 'min\s?-\s?1|min|1/min|rpm|u/min|tr/min|giri/min']
torque:
  - [Nm, 1, 'n\s?[·.*⋅-]?\s?m|m\s?[·.]\s?n']
  - [kNm, 1000, 'kn\s?[·.*⋅-]?\s?m']
  - [daNm, 10, 'dan\s?[·.*⋅-]?\s?m|m\s?[·.]?\s?dan']
  - [Ncm, 0.01, 'n\s?[·.*⋅]?\s?cm']
  - [Nmm, 0.001, 'n[·.*⋅]?mm']
  - [kgf·m, 9.80665, '(?:kgf?|kp)\s?[·.*⋅-]?\s?m|m[·.]?kg']
  - [ft·lb, 1.3558179483, 'ft\.?\s?[·.*⋅/-]?\s?lbf?s?|lbf?s?\.?\s?[·.*⋅/-]?\s?ft']
  - [in·lb, 0.112984829, 'in\.?\s?[·.*⋅/-]?\s?lbf?s?|lbf?s?\.?\s?[·.*⋅/-]?\s?in']
force:
  - [kN, 1, 'kn']
  - [N, 0.001, '(?-i:N)(?![°.])|(?<=[(\[])n(?=[)\]])']
  - [daN, 0.01, 'dan']
  - [lbf, 0.0044482216153, 'lbf|lbs?']
  - [kgf, 0.00980665, 'kgf|kp|kg(?!\s?/\s?100)']
length:
  - [mm, 1, 'mm']
  - [inch, 25.4, 'inch(?:es)?|zoll|pouces?|pollici|pulgadas?|(?<=[(\[])in\.?(?=[)\]])|in\.?$|in(?= in\b)|(?<=in )in|["”]$|′′$']
  - [cm, 10, 'cm']
mass:
  - [kg, 1, 'kgs?(?!\s?/\s?100)']
  - [kg/100, 0.01, 'kg\s?/\s?100']
  - [oz, 0.028349523125, 'oz']
  - [g, 0.001, '(?<=[(\[])g(?=[)\]])|(?<=\w\s)(?-i:g)$|gr']
  - [lb, 0.45359237, 'lbs?']
