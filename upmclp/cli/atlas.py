"""`upmclp atlas`."""

from typing import Annotated

from problems.formats.disk import require_writable, write_whole
from upmclp.cli.flags import flag_of
from upmclp.cli.output import say
from upmclp.terminal import progress


def atlas(
    output: Annotated[str, flag_of("FILE", "The page to write.", "--output", "-o")] = "atlas.html",
    map_file: Annotated[
        str | None, flag_of("FILE", "Also save the map alone, as SVG.", "--map")
    ] = None,
) -> None:
    """Write every problem and reduction into one page, which works offline."""
    from upmclp.pages import atlas as pages
    from upmclp.pages import map as the_map

    require_writable(output)
    if map_file is not None:
        write_whole(map_file, the_map.map_file())
    with progress("Running the reductions", bar=True) as show:
        content = pages.atlas(show)
    write_whole(output, content)
    if output != "-":
        say(f"Wrote {output}. Open it in a browser.")
