"""Who the settings were chosen on. Everyone else in a data set is held out."""

TUNING_PEOPLE = {
    "myo_readings": (
        *("10000", "12345", "14478", "26082", "40052", "45612", "45744"),
        *("51425", "56912", "66666", "77777", "78945", "95142", "99999"),
    ),
    "libemg_ciil": tuple(f"subject{number}" for number in (0, 2, 4, 6, 8, 10, 12)),
    "kanoga_longterm": ("sub1", "sub3"),
    "cote_allard": (*(f"Male{number}" for number in (0, 2, 4, 6, 8, 10, 12, 14)), "Female1"),
    "mused1_stroke": ("patient_1", "patient_2"),
    "libemg_myodisco": ("S1", "S3", "S5", "S7"),
    "contraction_intensity": ("S1", "S3", "S5"),
    "orthosis": ("dm",),
    "no_orthosis": ("jx",),
    "unibo_inail": ("user_1", "user_3"),
    "tum_rps_michidk": ("s1", "s3", "s6", "s8"),
    "ninapro_db5": ("s1", "s4", "s7"),
}
