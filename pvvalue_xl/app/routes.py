"""The app's addresses. Each hands what was typed to a plain function, and shows what it gives."""

import hmac
import io
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from flask import Blueprint, Flask, Response, abort, current_app, g, request, send_file
from flask import render_template as render
from werkzeug.exceptions import HTTPException

from pvvalue_xl.app import appraising, example, form, views
from pvvalue_xl.app.lifetime import Lifetime
from pvvalue_xl.app.uploads import MOST_MB, Typed, Upload, Uploads, check_size
from pvvalue_xl.app.wording import plainly
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.spelling.numbers import counted, dollars
from pvvalue_xl.version import __version__

if TYPE_CHECKING:  # the tape's and the tools' modules are slow to load, so each waits for its page
    from pvvalue_xl.app.tapes import Job

Answer = dict[str, object]

_MOST_TYPED_BYTES = 2_000_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
pages = Blueprint("pages", __name__)


@dataclass
class Desk:
    """All that one run of the app holds."""

    port: int
    key: str
    uploads: Uploads = field(default_factory=Uploads)
    lifetime: Lifetime = field(default_factory=Lifetime)
    jobs: dict[str, "Job"] = field(default_factory=dict)  # by the id of its tape

    def has_job(self) -> bool:
        return any(job.is_running for job in list(self.jobs.values()))

    def cancel_jobs(self) -> None:
        for job in list(self.jobs.values()):
            job.is_cancelled = True

    def forget(self, own_id: str) -> None:
        self.uploads.remove(own_id)
        if job := self.jobs.get(own_id):
            job.is_cancelled = True
            job.files.clear()


def create(desk: Desk) -> Flask:
    app = Flask(__name__)
    app.config["DESK"] = desk
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals |= {"most_mb": MOST_MB, "version": __version__, "zip": zip}
    app.jinja_env.filters |= {"dollars": dollars, "counted": counted}
    app.url_defaults(lambda _, values: values.update(key=desk.key))
    app.register_blueprint(pages)
    return app


def _desk() -> Desk:
    desk: Desk = current_app.config["DESK"]
    return desk


def _typed() -> Typed:
    request.max_content_length = _MOST_TYPED_BYTES
    typed = request.get_json()
    if not isinstance(typed, dict) or not all(isinstance(each, str) for each in typed.values()):
        abort(400)
    return typed


def _answer(template: str, view: views.View) -> Answer:
    """Each of the template's macros that the view names is a part of the page."""
    macros = current_app.jinja_env.get_template(template).module
    parts = {name: str(getattr(macros, name)(**own)) for name, own in view.parts.items()}
    return {"parts": parts, "notes": view.notes, "problems": view.problems, "again": view.again}


def _file(name: str, content: bytes) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)


@pages.before_app_request
def _guard() -> None:
    """Another site's page can reach this port, but has neither the key nor our origin."""
    desk = _desk()
    hosts = [f"{name}:{desk.port}" for name in ("127.0.0.1", "localhost")]
    host, origin = request.headers.get("Host"), request.headers.get("Origin")
    has_key = hmac.compare_digest(request.args.get("key", "").encode(), desk.key.encode())
    if host not in hosts or origin not in (None, f"http://{host}") or not has_key:
        abort(403)
    g.working = ExitStack()
    g.working.enter_context(desk.lifetime.working())


@pages.teardown_app_request
def _done(_: BaseException | None) -> None:
    g.pop("working", ExitStack()).close()


@pages.after_app_request
def _protect(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


@pages.app_errorhandler(Exception)
def _refuse(error: Exception) -> Response:
    if isinstance(error, InputError):
        said, status = plainly(str(error)), 422
    elif isinstance(error, HTTPException):
        is_barred = error.code == 403
        said = (
            "This is not the app's address. Start pvvalue-xl again."
            if is_barred
            else f"{error.name}."
        )
        status = error.code or 400
    else:
        current_app.log_exception((type(error), error, error.__traceback__))  # type: ignore[arg-type]
        said, status = f"pvvalue-xl has a fault ({type(error).__name__}). Please report it.", 500
    return Response(said, status, mimetype="text/plain")


@pages.get("/running")
def running() -> str:
    return "pvvalue-xl"


@pages.post("/heard")
def heard() -> Answer:
    _desk().lifetime.heard_from(
        request.args.get("page", "")[:40], is_open="closed" not in request.args
    )
    return {}


@pages.post("/quit")
def quit_app() -> Answer:
    _desk().lifetime.ended.set()
    return {"ended": True}


@pages.post("/files/<any(production, meter, sales, tape, workbook):kind>")
def upload(kind: str) -> Answer:
    """The body is the file. One that is too large is only announced."""
    name, content = request.args.get("name", ""), request.get_data()
    check_size(name, len(content) or request.args.get("bytes", 0, int))
    if not content:
        abort(400)
    if kind != "workbook":
        return {"clear": kind, "set": {kind: _desk().uploads.add(name, content)}}
    from pvvalue_xl.app import restoring

    file = Upload(name, content)
    restored = restoring.restore(file, _desk().uploads)
    view = views.View({"restored": {"name": file.name, **restored._asdict()}})
    return _answer("appraisal_parts.html", view) | {"reset": restored.typed}


@pages.post("/forget")
def forget() -> Answer:
    for own_id in _typed().values():
        _desk().forget(own_id)
    return {}


@pages.get("/")
def appraisal() -> str:
    return render("appraisal.html", **form.layout())


@pages.post("/appraisal")
def appraise() -> Answer:
    return _answer("appraisal_parts.html", views.appraisal(_typed(), _desk().uploads))


@pages.post("/example")
def fill_in() -> Answer:
    return {"reset": example.typed(_desk().uploads), "parts": {"restored": ""}}


@pages.post("/new")
def start_again() -> Answer:
    return {"reset": {}, "parts": {"restored": ""}}


@pages.post("/appraisal/<any(report, exhibit, workbook):what>")
def download(what: str) -> Response:
    return _file(*appraising.download(what, _typed(), _desk().uploads))


@pages.get("/tape")
def tape() -> str:
    from pvvalue_xl.app import tapes

    for_all = [form.Control(f"tape:{n}", FIELDS[n]) for n in tapes.FOR_EVERY_ROW]
    return render("tape.html", for_all=for_all, most_workbooks=tapes.MOST_WORKBOOKS)


@pages.post("/tape")
def watch_tape() -> Answer:
    typed, desk = _typed(), _desk()
    job = desk.jobs.get(typed.get("tape", ""))
    return _answer("tape_parts.html", views.tape(typed, desk.uploads, job))


@pages.post("/tape/start")
def start_tape() -> Answer:
    from pvvalue_xl.app import tapes

    typed, desk = _typed(), _desk()
    if not (file := desk.uploads.of(typed, "tape")):
        raise InputError("There is no tape yet. Drop one first.")
    if desk.has_job():
        raise InputError("A tape is still being valued. Wait for it, or cancel it.")
    desk.jobs[typed["tape"]] = tapes.start(file, typed)
    return {}


@pages.post("/tape/cancel")
def cancel_tape() -> Answer:
    if job := _desk().jobs.get(_typed().get("tape", "")):
        job.is_cancelled = True
    return {}


@pages.post("/tape/<any(results, workbooks):what>")
def download_tape(what: str) -> Response:
    job = _desk().jobs.get(_typed().get("tape", ""))
    if not job or what not in job.files:
        raise InputError("Those results are no longer held. Value the tape again.")
    return _file(*job.files[what])


@pages.get("/tools")
def tools() -> str:
    return render("tools.html")


@pages.post("/tools")
def watch_tools() -> Answer:
    from pvvalue_xl.app import tools

    parts = {"addin": tools.addin_status()._asdict(), "dates": {"dates": tools.data_dates()}}
    return _answer("tools_parts.html", views.View(parts))


@pages.post("/tools/install")
def install() -> Answer:
    from pvvalue_xl.app import tools

    tools.install_addin()
    return {}


@pages.post("/tools/update")
def update() -> Answer:
    from pvvalue_xl.app import tools

    return _answer("tools_parts.html", views.View({"updated": {"said": tools.update()}}))


@pages.post("/tools/blank/<kind>")
def blank(kind: str) -> Response:
    from pvvalue_xl.workbook.templates import TEMPLATES

    return _file(f"{kind}-template.xlsx", TEMPLATES[kind]()) if kind in TEMPLATES else abort(404)
