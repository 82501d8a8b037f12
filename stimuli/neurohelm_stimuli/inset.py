"""The map or the robot's camera, beside the stimuli."""

from typing import Any

from PIL import Image

from neurohelm_stimuli.picture import SIDE_PX, Picture
from neurohelm_stimuli.window import pyglet, visual


class InsetView:
    def __init__(self, window: Any, centre_px: tuple[float, float], side_px: float) -> None:
        empty = Image.new("RGB", (SIDE_PX, SIDE_PX))
        self._image = visual.ImageStim(window, empty, pos=centre_px, size=side_px, interpolate=True)
        self._image.draw()
        self._visible = False

    def update(self, picture: Picture) -> None:
        """Overwrite the texture in place. PsychoPy's own setter rebuilds it, which costs a frame."""
        self._visible = picture.rgb is not None
        if picture.rgb is not None:
            gl = pyglet.gl
            gl.glBindTexture(gl.GL_TEXTURE_2D, self._image._texID)
            gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR)
            gl.glTexSubImage2D(
                gl.GL_TEXTURE_2D, 0, 0, 0, SIDE_PX, SIDE_PX, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, picture.rgb
            )
            gl.glBindTexture(gl.GL_TEXTURE_2D, 0)

    def draw(self) -> None:
        if self._visible:
            self._image.draw()
