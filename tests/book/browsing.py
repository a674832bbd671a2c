"""Chromium, confined to one server of the test's own."""

from contextlib import contextmanager

from playwright.sync_api import sync_playwright

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]


@contextmanager
def confined_browser(chromium, origin):
    """Yield a browser context, and the list of outside requests that it has stopped."""
    outside = []

    def stop(route):
        outside.append(route.request.url)
        route.abort()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        context = browser.new_context(viewport={"width": 1280, "height": 900})
        context.set_default_timeout(120_000)
        context.route(lambda url: not url.startswith(origin), stop)
        yield context, outside
        browser.close()
