"""The report in a real Chromium, from disk."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import unquote

import numpy as np
import pytest
from playwright.sync_api import expect
from running import ONLY_Z, READINGS, READINGS_IN_ONES_OWN_UNIT, SMALL_READINGS

from sirpaper import Model, continuous, lesson, nsfd, plots
from sirpaper_tools import catalogue, notebooks

# The lowest contrast of any text on its background, by WCAG's formula.
LOWEST_CONTRAST = """() => {
  const light = (colour) => {
    const [r, g, b] = colour.match(/[\\d.]+/g).map((v) => v / 255)
      .map((v) => (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const behind = (element) => {
    const colour = getComputedStyle(element).backgroundColor;
    return colour === "rgba(0, 0, 0, 0)" ? behind(element.parentElement) : colour;
  };
  const ratios = Array.from(document.querySelectorAll("body *:not(svg *)"))
    .filter((e) => Array.from(e.childNodes).some((n) => n.nodeType === 3 && n.data.trim()))
    .map((e) => light(getComputedStyle(e).color) / light(behind(e)));
  return Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
}"""
RIGHTMOST = "(all) => Math.max(0, ...all.map((each) => each.getBoundingClientRect().right))"


@pytest.fixture
def visit(browser, first_build):
    """Open a page of the report. No request may leave it, and no script may fail."""
    folder, strays = (first_build[0].root / "build/report").as_uri(), []

    def note(request):
        if not request.url.startswith(("file:", "data:")):
            strays.append(request.url)

    def visit(name, **options):
        page = browser.new_context(offline=True, **options).new_page()
        page.set_default_timeout(120_000)
        page.on("request", note)
        page.on("requestfailed", lambda request: strays.append(request.url))
        page.on("pageerror", strays.append)
        page.goto(f"{folder}/{name}.html")
        page.evaluate("window.MathJax?.startup.promise")
        return page

    yield visit
    for context in browser.contexts:
        context.close()
    assert not strays


@pytest.mark.parametrize("name", ["index", *filter(catalogue.is_ours, notebooks.NAMES)])
def test_a_page_is_typeset_legible_and_fits_a_phone(visit, name):
    page = visit(name)
    assert page.locator("mjx-container svg").count()
    assert not page.locator("[data-mjx-error]").count()
    assert "$" not in page.inner_text("main")
    assert page.is_visible(".side [aria-current]")
    assert all(len(image.get_attribute("alt")) > 60 for image in page.locator("img").all())
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        assert page.evaluate(LOWEST_CONTRAST) >= 4.5

    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    assert page.locator("picture source").count() == page.locator("img").count()
    assert page.locator("main table").evaluate_all(RIGHTMOST) <= 375
    page.click(".menu summary")
    assert page.is_visible(".menu [aria-current]")


def test_an_equation_is_reached_under_a_sub_path_of_a_server(browser, first_build):
    handler = partial(SimpleHTTPRequestHandler, directory=first_build[0].root)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, browser.new_page() as page:
        Thread(target=server.serve_forever, daemon=True).start()
        statuses = set()
        page.on("response", lambda response: statuses.add(response.status))
        page.goto(f"http://127.0.0.1:{server.server_port}/build/report/", timeout=120_000)
        page.evaluate("MathJax.startup.promise")
        page.click(".equations a[href$='eq-14']")
        page.wait_for_url("**/exact_solution.html#eq-14", timeout=120_000)
        page.evaluate("MathJax.startup.promise")
        assert "number=14" in page.locator(".cell:has(> :target)").inner_text()
        server.shutdown()
    assert statuses <= {200, 304}


@pytest.mark.parametrize("width", [1280, 390])
def test_the_index_lands_on_each_equation(visit, width):
    page = visit("index", viewport={"width": width, "height": 720})
    addresses = page.locator(".equations a").evaluate_all("(all) => all.map((each) => each.href)")
    assert len(addresses) == 21
    for number, address in enumerate(addresses, 1):
        page.goto(address)
        page.evaluate("MathJax.startup.promise")
        assert f"number={number})" in page.locator(".cell:has(> :target)").inner_text()
        formula = page.locator(":target + .result mjx-container").bounding_box()
        assert 0 <= formula["y"] <= formula["y"] + formula["height"] <= 720, number


def test_an_argument_is_entered_where_the_links_of_start_enter_it(visit):
    front = visit("index").locator("a:text('See the argument')").all()
    listed = visit("start").locator("main .prose li a").all()
    addresses = [link.get_attribute("href") for link in front]
    assert len(addresses) == 4
    assert addresses == [unquote(link.get_attribute("href")) for link in listed]


def test_the_cross_is_named_as_in_the_still(visit):
    assert "× first step with a negative value" in visit("explore").inner_text(".ticks")


def test_folded_code_opens_with_a_click(visit):
    fold = visit("figure3").locator("main details", has_text="plots.Figure").first
    assert not fold.locator("pre").is_visible()
    fold.locator("summary").click()
    assert fold.locator("pre").is_visible()


def test_the_sliders_answer_to_mouse_touch_and_keyboard(visit):
    page = visit("explore", has_touch=True)
    slider = page.locator("input[name=b]")
    slider.scroll_into_view_if_needed()
    box = slider.bounding_box()
    seen = [page.inner_text(".explorer dl")]
    assert "y = 0.291 at t = 12" in seen[0]

    page.mouse.move(box["x"] + box["width"] * 0.15, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 0.5, box["y"] + box["height"] / 2)
    seen.append(page.inner_text(".explorer dl"))  # the button is still down
    page.mouse.up()
    slider.tap(position={"x": box["width"] * 0.9, "y": box["height"] / 2})
    seen.append(page.inner_text(".explorer dl"))
    slider.press("ArrowLeft")
    seen.append(page.inner_text(".explorer dl"))
    assert len(set(seen)) == 4

    page.check("input[name=splitting]")
    assert page.locator(".panels path.splitting").count() == 2


def set_sliders(page, values, scheme):
    for name, value in values.items():
        page.fill(f"input[name={name}]", str(value))
    page.uncheck("input[name=euler]")
    page.check(f"input[name={scheme}]")


@pytest.mark.parametrize(("values", "scheme", "words"), READINGS)
def test_the_readings(visit, values, scheme, words):
    page = visit("explore")
    set_sliders(page, values, scheme)
    assert "goes negative by t = 60" in page.inner_text(".explorer dl")
    assert words in page.inner_text(".explorer dl")
    crosses = [each.locator(".cross").count() for each in page.locator(".panels > svg").all()]
    assert crosses == ["x = −" in words, 0]
    assert page.locator(f".cross.{scheme}").count() == sum(crosses)


def test_a_negative_z_has_a_cross_in_both_panels(visit):
    page = visit("explore")
    set_sliders(page, ONLY_Z, "rk4")
    assert "RK4: z = −" in page.inner_text(".explorer dl")
    crosses = [each.locator(".cross.rk4").count() for each in page.locator(".panels > svg").all()]
    assert crosses == [1, 1]


SMALL_STARTS = [({"c": 0.6, "x0": 1 - y0, "y0": y0}, words) for y0, words in SMALL_READINGS.items()]


@pytest.mark.parametrize(("parameters", "words"), READINGS_IN_ONES_OWN_UNIT + SMALL_STARTS)
def test_the_readings_keep_the_readers_unit(visit, parameters, words):
    page = visit("explore")
    population = parameters["x0"] + parameters["y0"]
    start = {"b": 0.3, "c": parameters["c"], "h": 6, "share": parameters["y0"] / population}
    settings = {"start": start, "ticked": ["nsfd", "euler"], "until": 60, "population": population}
    page.locator(".explorer").evaluate(
        "(root, settings) => { root.dataset.settings = JSON.stringify(settings); mount(root); }",
        settings,
    )
    assert words in " | ".join(page.locator(".explorer dd").all_inner_texts())
    heights = page.locator(".panels path.exact").last.evaluate("(path) => path.getBBox().height")
    assert heights > 20  # of 193: the wave is no flat line


def test_the_front_page_leads_to_mickens_rules_and_to_the_plain_formula(visit):
    for name in ("index", "exact_solution"):
        for words, heading in {"Mickens": "Mickens", "plain Python": "as printed"}.items():
            page = visit(name)
            page.locator("main a", has_text=words).click()
            expect(page.locator(":target")).to_contain_text(heading, timeout=60_000)


def test_a_formula_in_a_table_keeps_its_size_on_a_phone(visit):
    page = visit("schemes")
    widths = "(all) => all.map((each) => each.getBoundingClientRect().width)"
    wide = page.locator("td mjx-container > svg").evaluate_all(widths)
    page.set_viewport_size({"width": 375, "height": 700})
    assert len(wide) > 8
    assert page.locator("td mjx-container > svg").evaluate_all(widths) == pytest.approx(wide, 0.02)


def test_after_back_the_controls_and_the_readings_agree(visit):
    page = visit("explore")
    page.fill("input[name=c]", "0.6")
    page.check("input[name=rk4]")
    page.click("text=Here is why")
    page.wait_for_url("**/schemes.html*")
    page.go_back()
    expect(page.locator("input[name=c]")).to_have_value("0.6", timeout=60_000)
    expect(page.locator(".explorer dd").first).to_have_text("0.5", timeout=60_000)
    assert page.inner_text("input[name=c] + output") == "0.6"
    assert page.locator(".panels path.rk4:not(.cross)").count() == 2


def test_the_explorers_numbers_are_pythons(visit):
    page = visit("explore")
    rng = np.random.default_rng(0)
    cases = rng.uniform([0, 0, 0.1, 0], [2, 2, 15, 1], (40, 4)).tolist()
    cases += rng.uniform([0, 0, 0.1, 0], [0.5, 0.5, 2, 1], (20, 4)).tolist()
    cases += [[b, c, 1.3, share] for b in (0, 0.3) for c in (0, 0.3, 0.31) for share in (0, 0.2, 1)]
    for b, c, h, share in cases:
        values = {"b": b, "c": c, "h": h, "share": share}
        found = page.evaluate(
            "([v, names]) => compute(v, names, 60)", [values, list(lesson.SCHEMES)]
        )
        model = Model(b, c, 1 - share, share)
        close = {"rtol": 1e-9, "atol": 1e-12, "err_msg": str(values)}

        smooth = continuous.solve(model, np.linspace(0, 60, 301))
        np.testing.assert_allclose(
            found["exact"], np.transpose([smooth.t, smooth.x, smooth.y]), **close
        )
        np.testing.assert_allclose(found["r0"], model.r0, **close)
        np.testing.assert_allclose(found["peak"], list(vars(nsfd.peak(model, h)).values()), **close)
        np.testing.assert_allclose(
            found["limit"][1:], list(vars(nsfd.limit(model, h)).values())[1:], **close
        )
        for name, path in found["paths"].items():
            paths = {name: lesson.run_scheme(name, model, h, 60 // h * h)}
            x, y = (plots.overlay(part, smooth, paths)[1] for part in "xy")
            np.testing.assert_allclose(
                np.transpose(path["points"])[:3], [x.t, x.values, y.values], **close
            )
            ends = [getattr(paths[name], part)[len(x.t) - 1] for part in "xyz"]
            assert path["negative"] == (min(ends) < 0)
