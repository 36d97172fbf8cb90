"""Figures printed in the papers. Tilts are signed towards the equator."""

# Ng, Adam, Inayatullah and Ab. Kadir (2014), Table 1, in MJ/m² a day. Its 0° column is model output,
# 0.9915 of the measurements that went in.
BANGI_GHI = [13.162, 15.985, 14.844, 16.072, 15.838, 15.475, 16.755, 14.488, 14.379, 14.190, 12.275, 12.658]
BANGI_TILTS = [22, 16, 5, -8, -18, -22, -21, -11, 0, 11, 19, 24]
BANGI_ENERGIES = [13.68, 16.26, 14.75, 16.03, 16.22, 16.16, 17.43, 14.54, 14.26, 14.25, 12.58, 13.25]
BANGI_NOON_RULE = [23.9, 16.0, 5.4, -6.4, -15.8, -20.1, -18.2, -10.5, 0.8, 12.6, 21.9, 26.1]
BANGI_NIJEGORODOV = [31.7, 19.9, 7.0, -7.0, -21.2, -31.4, -27.3, -14.1, 1.0, 15.0, 27.8, 36.6]

# Al-Rawahi, Zurigat and Al-Azri (2011), Table 2, in kWh/m² a day.
MUSCAT_GHI = [3.93, 4.94, 5.53, 6.35, 6.32, 7.14, 6.27, 6.08, 5.94, 5.28, 4.63, 3.79]
MUSCAT_ENERGIES = [6.21, 6.63, 6.29, 6.50, 6.37, 7.31, 6.37, 6.12, 6.44, 6.70, 6.97, 6.32]
MUSCAT_BANDS = [
    (45, 60), (40, 50), (25, 35), (5, 20), (-15, 0), (-20, -5),
    (-15, -5), (0, 15), (20, 30), (35, 45), (45, 65), (45, 60),
]  # fmt: skip

# Matius et al. (2021), Table 9, in kWh/m² a month.
SABAH_TILTS = [33.63, 21.39, 7.23, -9.21, -20.0, -23.93, -20.31, -9.29, 6.87, 22.49, 33.55, 37.39]
SABAH_ENERGIES = [
    252.35, 222.68, 237.46, 221.66, 227.91, 220.69, 226.60, 224.22, 219.25, 233.39, 235.18, 250.98,
]  # fmt: skip
