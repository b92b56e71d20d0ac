"""Whole journeys in Chromium, whose figures must be the command's."""

import io
import json
import shutil
import zipfile

import openpyxl
import pytest

import pvvalue_xl as pv
from tests.app.running import App
from tests.calc import missing, require_soffice
from tests.report.pdfs import pages_of
from tests.support import ROOT, named, stored_cells

HOME = {"zip": "85281", "size_w": "7.6 kW", "install_date": "6/1/2018", "tilt": "5/12"}
SALES = ROOT / "examples" / "sales.csv"
MARKUP = "<img src=x onerror=\"document.title='ran'\"> Nguyễn"


@pytest.fixture(scope="module")
def browser():
    # The shell is the same engine without the browser's own windows, and is quicker.
    found = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    chromium = found or missing("needs Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def app(browser, tmp_path_factory):
    with App(tmp_path_factory.mktemp("app")) as running:
        yield running


@pytest.fixture
def page(browser, app):
    """No page may fail in its script, or ask anything of another address."""
    context, faults = browser.new_context(), []
    context.set_default_timeout(60_000)
    own = context.new_page()
    own.on("pageerror", faults.append)
    own.on("request", lambda asked: "//127.0.0.1:" in asked.url or faults.append(asked.url))
    own.on("dialog", lambda dialog: dialog.accept())
    own.goto(app.address)
    yield own
    context.close()
    assert faults == []


def settle(page):
    page.wait_for_selector("body:not(.stale):not(:has([aria-busy=true]))")


def type_in(page, fields):
    for name, text in fields.items():
        page.fill(f"[name={name}]", text)
    settle(page)


def drop(page, kind, name, content):
    with page.expect_response(lambda reply: f"/files/{kind}" in reply.url):
        page.set_input_files(f"[name={kind}]", {"name": name, "mimeType": "", "buffer": content})
    settle(page)


def shown(page, result):
    return page.inner_text(f"[data-result={result}]")


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    return download.value.path().read_bytes()


def dollars(amount):
    return f"${amount:,.0f}"


def test_from_a_zip_code_to_a_report_and_back_from_its_workbook(page, pvvalue):
    assert page.locator("[data-result]").count() == 0
    type_in(page, HOME)
    flags = [f"--{name.replace('_', '-')}={text}" for name, text in HOME.items()]
    command = json.loads(pvvalue("appraise", *flags, "--json")[1])
    for result in (
        "value_low",
        "value_average",
        "cost_value",
        "first_year_savings",
        "lendable_value",
    ):
        assert shown(page, result) == dollars(command[result])
    listed = page.locator("[data-flag]").all()
    assert [each.get_attribute("data-flag") for each in listed] == command["warnings"]

    page.get_by_role("button", name="Arizona Public Service").click()
    page.select_option("[name=ownership]", "owned")
    pair = {"sale_1_premium": "9000", "sale_1_size_w": "6000", "sale_1_age_years": "4"}
    type_in(
        page, pair | {"concluded_value": "9,500", "address": MARKUP, "commentary": "One.\nTwo."}
    )
    chosen = pv.appraise(**HOME, utility="APS")
    by_pair = chosen.market_support([{"premium": 9000, "size_w": 6000, "age_years": 4}])
    page.reload()
    page.wait_for_selector("[data-result]")
    assert shown(page, "value_average") == dollars(chosen.value_average)
    assert shown(page, "value_by_ratio") == dollars(by_pair.value_by_ratio)
    assert shown(page, "lendable_value") == "$9,500"

    first = pages_of(downloaded(page, "Download the report"))[0]
    for said in (dollars(chosen.value_average), dollars(by_pair.value_by_ratio), MARKUP[-6:]):
        assert said in first
    workbook = downloaded(page, "Excel workbook")
    assert named(stored_cells(workbook), "value_average").value == pytest.approx(
        chosen.value_average
    )

    page.get_by_role("button", name="New appraisal").click()
    page.wait_for_selector("[data-result]", state="detached")
    assert page.input_value("[name=zip]") == ""
    drop(page, "workbook", "saved.xlsx", workbook)
    assert shown(page, "value_by_ratio") == dollars(by_pair.value_by_ratio)
    for name, text in {"tilt": "5/12", "address": MARKUP, "commentary": "One.\nTwo."}.items():
        assert page.input_value(f"[name={name}]") == text


def test_a_bad_value_is_explained_beside_its_field_and_no_figure_stays(page):
    type_in(page, HOME)
    type_in(page, {"tilt": MARKUP})
    assert page.locator("[data-result]").count() == 0
    assert page.inner_text("#problem-tilt").startswith("Tilt is '<img src=x")
    assert page.get_attribute("[name=tilt]", "aria-invalid") == "true"
    assert page.locator("main img").count() == 0
    page.get_by_role("button", name="Download the report").click()
    assert "Correct this first" in page.inner_text(".refusal")


def test_an_export_is_studied_and_one_click_corrects_a_listing(page, tmp_path):
    subject = HOME | {"zip": "85032"}
    type_in(page, subject)
    header, *rows = SALES.read_text("utf-8").splitlines()
    drop(
        page, "sales", "mine.csv", "\n".join([header.replace("LivingArea", "Huh"), *rows]).encode()
    )
    assert "living area" in page.inner_text("#problem-sales")
    page.get_by_label("Huh").select_option("living area")
    settle(page)
    study = pv.market(SALES, **subject)
    assert shown(page, "premium") == dollars(study.premium)
    assert shown(page, "indicated_value") == dollars(study.indicated_value)

    unclear = next(each for each in study.listings() if each.left_out and each.solar == "unclear")
    first = page.locator("#listings tbody tr").first
    assert unclear.words in first.inner_text()
    first.get_by_role("button", name="Owned").click()
    settle(page)
    marked = [f"{row},{'owned' if n == unclear.row else ''}" for n, row in enumerate(rows, 1)]
    (tmp_path / "a.csv").write_text("\n".join([f"{header},Solar Override", *marked]), "utf-8")
    corrected = pv.market(tmp_path / "a.csv", **subject)
    assert corrected.solar_sales == study.solar_sales + 1
    assert shown(page, "premium") == dollars(corrected.premium)
    assert page.evaluate("document.activeElement.textContent") == "Owned"
    assert dollars(corrected.premium) in pages_of(downloaded(page, "Market exhibit"))[0]
    assert (
        dollars(corrected.indicated_value) in pages_of(downloaded(page, "Download the report"))[0]
    )
    book = stored_cells(downloaded(page, "Excel workbook"))
    assert named(book, "mls_value").value == pytest.approx(corrected.indicated_value, abs=0.01)


def test_the_example_fills_it_all_in_by_keyboard_and_fits_a_tablet(page):
    page.set_viewport_size({"width": 768, "height": 1024})
    while page.evaluate("document.activeElement.textContent") != "Example":
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.wait_for_selector("[data-result=indicated_value]")
    assert shown(page, "lendable_value") == dollars(int(page.input_value("[name=concluded_value]")))
    assert page.evaluate("document.documentElement.scrollWidth") <= 768
    unlabelled = "all => all.filter(each => !each.labels.length).map(each => each.name)"
    assert page.eval_on_selector_all("input, select, textarea", unlabelled) == []


def test_a_tape_is_mapped_valued_and_downloaded(page, pvvalue, tmp_path):
    lines = [
        "Loan,Where,Panels kW,Installed",
        "A,92101,7,2020-01-01",
        "B,02130,5,2021-01-01",
        "C,1,4,",
    ]
    (tmp_path / "t.csv").write_text("\n".join(lines))
    columns = ("--column=Where=zip", "--column=Panels kW=size_kw")
    pvvalue("batch", tmp_path / "t.csv", "-o", tmp_path / "out.xlsx", *columns)
    header, *expected = openpyxl.load_workbook(tmp_path / "out.xlsx")["Results"].values
    page.get_by_role("link", name="Loan tape").click()
    drop(page, "tape", "t.csv", (tmp_path / "t.csv").read_bytes())
    assert page.get_by_role("button", name="Value the tape").is_disabled()
    page.get_by_label("Where").select_option("zip")
    page.get_by_label("Panels kW").select_option("size_kw")
    page.select_option("[name='tape:workbooks']", "yes")
    settle(page)
    page.get_by_role("button", name="Value the tape").click()
    values = [row[header.index("value_average")] for row in expected[:2]]
    assert shown(page, "value_average") == dollars(sum(values))
    assert page.locator("[data-flag=above_cost] td").last.inner_text() == "1, 2"
    assert "ZIP code is '1'" in page.inner_text("#part-results")
    ours, *rows = openpyxl.load_workbook(io.BytesIO(downloaded(page, "the results")))[
        "Results"
    ].values
    assert [row[ours.index("value_average")] for row in rows[:2]] == values
    with zipfile.ZipFile(io.BytesIO(downloaded(page, "The workbooks"))) as archive:
        each = [
            named(stored_cells(archive.read(n)), "value_average").value for n in archive.namelist()
        ]
    assert each == pytest.approx(values, abs=0.005)
    page.fill("[name='tape:base_rate']", "5%")
    page.wait_for_selector("[data-result]", state="detached")


def test_a_long_tape_can_be_cancelled_and_leaves_nothing(page, app):
    page.get_by_role("link", name="Loan tape").click()
    drop(page, "tape", "long.csv", b"zip,size_w\n" + b"85032,7000\n" * 300_000)
    page.get_by_role("button", name="Value the tape").click()
    page.wait_for_selector("progress")
    page.get_by_role("button", name="Cancel").click()
    page.wait_for_selector("text=It was cancelled")
    assert list(app.temporary.iterdir()) == []


def test_the_tools_and_quit(browser, tmp_path, server):
    require_soffice()
    with App(tmp_path) as app:
        page = browser.new_page()
        page.goto(app.address.replace("/?", "/tools?"))
        assert "not installed" in page.inner_text("#part-addin .warnings")
        page.get_by_role("button", name="Install for").click()
        page.wait_for_selector("text=is up to date", timeout=90_000)
        before = page.inner_text("#part-dates")
        page.get_by_role("button", name="Update").click()
        page.wait_for_selector("#part-updated li")
        assert "not updated" not in page.inner_text("#part-updated")
        assert "Mortgage rates" in before
        assert stored_cells(downloaded(page, "Download loan tape")).sheetnames[0] == "Portfolio"

        other = browser.new_page()
        other.goto(app.address)
        type_in(other, HOME)
        page.get_by_role("button", name="Quit").click()
        page.wait_for_selector("text=has ended")
        assert app.process.wait(30) == 0
        other.fill("[name=tilt]", "20")
        assert "not answering" in other.inner_text("#trouble:not(:empty)")
        assert other.locator("[data-result]").count() == 0
