"""How each published model joins the equations in `model/`: one list of links for each."""

from projector.engine.fertility.models.bongaarts_1983 import BONGAARTS_1978, BONGAARTS_1983
from projector.engine.fertility.models.bongaarts_2015 import BONGAARTS_2015
from projector.engine.fertility.models.stover_1998 import STOVER_1998

MODELS = {model.name: model for model in (BONGAARTS_1983, BONGAARTS_1978, BONGAARTS_2015, STOVER_1998)}
