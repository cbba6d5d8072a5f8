"""`projector app`."""

from pathlib import Path

import click

from projector.cli.importing import DHS_API
from projector.cli.paths import PATH


@click.command()
@click.argument("file", type=PATH, required=False)
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", help="The port to listen on.  [default: a free one]"
)
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@click.option("--api-url", metavar="URL", default=DHS_API, show_default=True, help="Where the DHS button fetches from.")
def app(file: Path | None, port: int | None, no_browser: bool, api_url: str) -> None:
    """Open a page in the browser, with a slider for each lever.

    Only this computer can reach the page, and only its DHS button uses the internet. Ctrl-C stops it.
    """
    import threading
    import webbrowser

    from projector.app.server import serve

    def announce(address: str) -> None:
        click.echo(address)
        click.echo("The page is at that address. Keep this window open, and press Ctrl-C here to stop.", err=True)
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    serve(file, port, api_url, announce)
