"""``pvvalue app``."""

import click


@click.command()
@click.option(
    "--port", type=click.IntRange(0, 65535), default=0, help="By default, any port that is free."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def app(port: int, no_browser: bool) -> None:
    """Open the app in your browser. It runs on this computer, and works offline."""
    import webbrowser

    from pvvalue_xl.app import server

    def announce(address: str) -> None:
        click.echo(address)
        if not no_browser:
            webbrowser.open(address)

    server.run(port, announce)
