"""The scene that draws each kind of stimulus."""

from neurohelm_stimuli.scenes.arrows import ArrowScene
from neurohelm_stimuli.scenes.auditory import AuditoryScene
from neurohelm_stimuli.scenes.balls import BallScene
from neurohelm_stimuli.scenes.base import Scene
from neurohelm_stimuli.scenes.flicker import FlickerScene
from neurohelm_stimuli.scenes.imagery import ImageryScene
from neurohelm_stimuli.scenes.pictures import PictureScene

SCENES: dict[str, type[Scene]] = {
    "arrows": ArrowScene,
    "pictures": PictureScene,
    "flicker": FlickerScene,
    "auditory": AuditoryScene,
    "balls": BallScene,
    "imagery": ImageryScene,
}
