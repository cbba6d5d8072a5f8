"""The page's one address, which shows the start or the plan."""

from contextlib import suppress
from pathlib import Path

from nicegui import Client, app, ui
from starlette.requests import Request

from projector.app.open_plan import OpenPlan
from projector.app.screens.long_messages import receive_in_parts
from projector.app.screens.plan import PlanScreen
from projector.app.screens.recovery import offer_earlier_work
from projector.app.screens.start import StartScreen
from projector.app.screens.uploads import add_upload_route
from projector.app.screens.widgets import box
from projector.app.screens.window import Window
from projector.app.starting import from_argument
from projector.language import ENGLISH, languages, t
from projector.problems import InputError
from projector.report.brief.as_html import SECTIONS_CSS

_STATIC = Path(__file__).parent.with_name("static")
_CONNECT_SECONDS = 60


def add_page(file: Path | None, dhs_api: str) -> None:
    add_upload_route()
    styles = "\n".join(path.read_text(encoding="utf-8") for path in (SECTIONS_CSS, _STATIC / "page.css"))
    script = (_STATIC / "page.js").read_text(encoding="utf-8")
    ui.add_head_html(f"<style>{styles}</style><script>{script}</script>", shared=True)

    @ui.page("/")
    async def page(client: Client, request: Request) -> None:
        ui.colors(primary="#005A8C", negative="#B3261E")
        place = box("screen")
        receive_in_parts(client)
        try:
            await client.connected(_CONNECT_SECONDS)
        except TimeoutError:
            return

        def redraw() -> None:
            with window.active(), place.clear():
                advice = t("Your work is kept. If projector was stopped, start it again.")
                window.call("speak", window.language, t("The connection is lost."), advice)
                plan = window.memory.get("plan")
                PlanScreen(window, plan) if plan else StartScreen(window, dhs_api)

        window = Window(client, app.storage.tab, redraw)
        window.call("sendInParts")
        is_new = "language" not in window.memory
        window.memory.setdefault("language", _preferred(request))
        await window.action(lambda: window.memory.update(plan=from_argument(file)) if is_new and file else None)()
        if is_new and (plan := window.memory.get("plan")):
            window.memory["language"] = _stated_language(plan) or window.language
        redraw()
        if is_new:
            await window.action(lambda: offer_earlier_work(window, file))()


def _stated_language(plan: OpenPlan) -> str | None:
    with suppress(InputError):  # the plan's screen explains a file that cannot be read
        return next((code for code in languages() if code == plan.state.at("language")), None)
    return None


def _preferred(request: Request) -> str:
    wishes = (wish.strip()[:2].lower() for wish in request.headers.get("accept-language", "").split(","))
    return next((wish for wish in wishes if wish in languages()), ENGLISH)
