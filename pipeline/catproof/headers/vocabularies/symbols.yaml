# What a header symbol may stand for. A `usual` symbol says so by itself; a `possible` one needs a fitting unit or a
# law that holds. Single letters are matched by case, longer symbols in any case.
meanings:
  bore_mm: {usual: [d, id], possible: [D, di, d1, dw]}
  outer_diameter_mm: {usual: [D, od], possible: [d, de, da, d1, d2]}
  shaft_mm: {usual: [dw, ds], possible: [d, d1, da, d2, d3]}
  torque_nm:
    usual: [mt, mmax, mtmax, tmax, md, tt, ct, tr, tn, mn]
    possible: [M, T, C, mr, my, m+, m1, cm, mk, tk, cn, ts]
  axial_force_kn: {usual: [fa, fax, fass, famax, faxmax, fmax, pax, th], possible: [F, ft, ta, fs, pa, fx, fr, P]}
  shaft_pressure_mpa: {usual: [pw, ps], possible: [pa, p, P, pi, p1, pe]}
  hub_pressure_mpa: {usual: [pn, ph, "p'"], possible: [pm, p, P, p2, pe, pb]}
  screw_count: {usual: [Z, n°, "no", nr, nb, nsc], possible: [z, n, N, i, Q]}
  screw_thread: {usual: [], possible: [S, M, nv, dg, G]}
  tightening_torque_nm: {usual: [ms, ma, tv, cs, mv, cv, мз, мзат], possible: [ta, ts, mg, mb, mc, tb, T, C, M, mt]}
  preclamp_force_n: {usual: [], possible: [pt, f0]}
  total_force_n: {usual: [], possible: [pa]}
  mass_kg: {usual: [gw], possible: [m, G, W]}
  max_bending_moment_nm: {usual: [mbmax], possible: [mb]}
  screw_standard: {usual: [din], possible: []}
  max_speed_rpm: {usual: [nmax], possible: [n]}
  inertia: {usual: [], possible: [J, I]}
# Capitals before a number that name a standard, a material or a part, and never a series.
not_series: [DIN, ISO, UNI, EN, CSN, NF, VDI, ANSI, AISI, ASTM, SAE, JIS, BS, GG, GGG, GS, GTS, ST, KM, MB, MAT, CH, PN,
             NM, KN, KG, MM, IT, RAL, DM, TEL, FAX, MT, MS, MA, RT, RZ, RA, PAGE, INOX, NEW]
# These head no column. Like the symbols above, they may begin a name in a title that says what kind of element it is.
roughness: [RA, RT, RZ]
