from .integration import Trajectory as Trajectory
from .invasion import Invasion as Invasion
from .invasion import Outcome as Outcome
from .maps import InvasionMap as InvasionMap
from .maps import invasion_map as invasion_map
from .models.lotka_volterra import LotkaVolterra as LotkaVolterra
from .models.specialist_predators import SpecialistPredators as SpecialistPredators
from .models.three_level_web import ThreeLevelWeb as ThreeLevelWeb
