# The grammar of units: a unit is a product or a quotient of factors, and a factor is a prefix, a base and a power.
# Spellings are matched in lower case and without accents.
prefixes:
  k: [1000, k, к, kilo, кило, 千, キロ]
  da: [10, da, да, deca, deka]
  M: [1000000, mega]
# Name: its size in newtons, metres, kilograms or pascals; what it measures; whether it takes a prefix; its spellings.
# A spelling may stand under two names: a pound is a force or a mass.
bases:
  N: [1, force, true, n, н, newton, newtons, 牛, 牛顿, ニュートン]
  kgf: [9.80665, force, false, kgf, kp, kg, кгс, кг, 公斤, 公斤力, 千克力]
  lbf: [4.4482216152605, force, false, lbf, lbfs, lb, lbs, pound, pounds, libra, libras, libbre]
  kip: [4448.2216152605, force, false, kip, kips, klbf]
  ozf: [0.27801385095378, force, false, ozf, oz]
  tf: [9806.65, force, false, tf, тс, 吨]
  m: [1, length, false, m, м, metre, metres, meter, meters, 米, メートル]
  cm: [0.01, length, false, cm, см, 厘米]
  mm: [0.001, length, false, mm, мм, millimetre, millimetres, millimeter, millimeters, 毫米]
  inch: [0.0254, length, false, in, ins, inch, inches, zoll, pouce, pouces, pollici, pulgada, pulgadas, polegadas, дюим, дюимы]
  ft: [0.3048, length, false, ft, foot, feet, pie, pies]
  kg: [1, mass, false, kg, kgs, кг, 千克, 公斤]
  g: [0.001, mass, false, g, gr, gram, grams, gramm, gramme, grammes, grammi, gramos, г, гр, 克]
  lb: [0.45359237, mass, false, lb, lbs, lbm, pound, pounds, libra, libras, libbre]
  oz: [0.028349523125, mass, false, oz]
  Pa: [1, pressure, true, pa, па]
  MPa: [1000000, pressure, false, mpa, мпа, 兆帕]
  bar: [100000, pressure, false, bar, бар]
  psi: [6894.757293168, pressure, false, psi]
  ksi: [6894757.293168, pressure, false, ksi, kpsi]
# Alone, these are more often a symbol or a word. They are a unit in brackets, or as part of a product.
doubtful: [m, м, ft, foot, feet, pie, pies, g, г, in, ins, pa, па, n, н, tf, kp, mn]
# Whole units that the grammar does not make: name, quantity, size in the quantity's first unit, pattern.
idioms:
  - [1/min, speed, 1, 'min ?\^?- ?1|1/min|/min|rpm|r\.p\.m\.?|upm|u/min|tr/min|giri/min|об/мин|мин ?- ?1']
  - [kg/100, mass, 0.01, 'kg ?/ ?100']
  - [N/mm², pressure, 1, 'n ?/ ?mm ?[?e]?(?! ?2)|n ?mm-2|nfmm.?']  # as OCR leaves it
  - [psi, pressure, 0.006894757293168, 'p\.s\.i']
  - [ksi, pressure, 6.894757293168, 'k\.s\.i']
  - [inch, length, 25.4, '["”″]$|′′$']
