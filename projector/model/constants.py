"""The models' constants, each with its unit and source. The bibliography is in docs/reference/methods.md."""

from projector.model.arrays import by_age

# Births per woman. Bongaarts (1982), as given by the Bangladesh study, section 2.
TOTAL_FECUNDITY = 15.3
USUAL_TOTAL_FECUNDITY = (13.0, 17.0)

# Births per woman. The conventional figure (Rogers and Stephenson); the true one is higher where mortality is high.
REPLACEMENT_TFR = 2.1

# No unit: allows for users being more often fecund than other women. Mosley (2006).
STERILITY_CORRECTION_1983 = 1.08
# The same in the first model. Bongaarts (1978), as given by Rodriguez (2017).
STERILITY_CORRECTION_1978 = 1.18

# Months: 7.5 waiting to conceive, 2 lost to miscarriage and 9 of pregnancy. Rodriguez (2017).
BASE_INTERVAL_MONTHS = 18.5
# Months of insusceptibility with no breastfeeding. Rodriguez (2017).
MIN_INSUSCEPTIBLE_MONTHS = 1.5

# Months, per month and per month squared. Bongaarts and Potter (1983), as given by the lecture notes.
BREASTFEEDING_SCALE_MONTHS = 1.753
BREASTFEEDING_LINEAR = 0.1396
BREASTFEEDING_QUADRATIC = 0.001872
BREASTFEEDING_PEAK_MONTHS = BREASTFEEDING_LINEAR / (2 * BREASTFEEDING_QUADRATIC)

# Births averted by one abortion where nobody uses contraception. Mosley (2006).
BIRTHS_AVERTED_PER_ABORTION = 0.4
# Years from age 15 to 44, the ages that a yearly abortion rate covers. Rodriguez (2017).
ABORTION_RATE_YEARS = 30

# Marital fertility at 15-19 over that at 20-24. An assumption, which keeps births outside union out of the weights.
TEEN_MARITAL_RATE_RATIO = 0.75

# Births per 1,000 women a year, by age. Bongaarts (2015), as given by Rodriguez (2017), table 2.
FECUNDITY_PER_1000 = by_age([679, 631, 588, 514, 380, 192, 60])

# TFR at the foot of phases I, II and III. Bongaarts (1982), as given by the Bangladesh study, section 3.1.
PHASE_FLOORS = (6.0, 4.5, 3.0)

# Bongaarts (2015), as given by Rodriguez (2017).
TOTAL_FECUNDITY_2015 = 15.36  # births per woman: the mean of 36 countries
FECUNDITY_ADJUSTMENT = by_age([0.6167, 0.8099, 0.9902, 1.0767, 1.1359, 1.2550, 1.6187])  # no unit; table 2
CONTRACEPTION_FLOOR = 0.1  # the least index of contraception at any age
MONTHS_PER_ABORTION = 14  # of reproductive time
LAG_YEARS = 2.25  # half of the three years that a survey's rates cover, and nine months of pregnancy

# Births per woman. Stover (1998), as given by the IUSSP's course PAPP101.
POTENTIAL_FERTILITY = 21.0

# No unit: Coale and McNeil's standard schedule of first marriage, from Rodriguez's package nuptfer.
NUPTIALITY_SHAPE, NUPTIALITY_RATE, NUPTIALITY_SHIFT = 0.604, 1.896, 0.805
# The standard deviation of age at marriage is a share of the years from the earliest age to the mean, for a mean within
# these bounds. Assumptions, checked against pairs of surveys in docs/reference/validation.md.
MARRIAGE_SD_PER_YEAR = 0.44  # years for each year
EARLIEST_MARRIAGE_AGE = 12.0  # years
SPREADING_MEAN_AGES = (18.0, 27.0)  # years
MOST_UNIONS_PER_MARRIAGE = 2.0  # points in union gained for each point that the schedule gains. An assumption.

# Abortions per woman: a constant, then per point of modern use, per birth and per year of schooling.
# Westoff (2008), as given by Rogers and Stephenson.
WESTOFF_COEFFICIENTS = (2.94, -0.033, -0.252, 0.091)
