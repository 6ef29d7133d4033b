"""A reader who uses one side of a page, by its picture alone."""

import json

_OVERLAPS = """svg => {
  const texts = [...svg.querySelectorAll("text")].filter((one) => one.textContent);
  const boxes = texts.map((one) => [one.textContent, one.getBoundingClientRect()]);
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
  return boxes.flatMap(([one, a], i) =>
    boxes.slice(0, i).filter(([, b]) => meet(a, b)).map(([other]) => [one, other]));
}"""


class Reader:
    def __init__(self, within, role, view=None):
        self.side = within.locator(f".example:visible .{role}")
        self.view = view

    def part(self, key):
        return self.side.locator(f'[data-key="{key}"][tabindex]')

    def press(self, *keys):
        for key in keys:
            self.part(key).dispatch_event("click")

    @property
    def pick(self):
        return tuple(json.loads(self.side.locator(".verdict").get_attribute("data-pick")))

    @property
    def verdict(self):
        return self.side.locator(".verdict").inner_text()

    def keys(self, selector):
        found = self.side.locator(selector).evaluate_all("all => all.map(x => x.dataset.key)")
        return set(found)

    def overlapping_labels(self):
        return self.side.locator("svg").evaluate(_OVERLAPS)

    def make(self, pick):
        """Start again, and press parts until the pick is made."""
        view = self.view
        self.side.locator(".clear").dispatch_event("click")
        key_of = {tuple(press): key for key, press in view.presses.items()}
        if not view.controls:
            self.press(*(key_of[vertex, None] for vertex in pick[len(view.blank) :]))
            return
        sites = range(len(view.rules().get("sites", ())))
        leaving = [site for site in sites if view.blank[site] and not pick[site]]
        arriving = [site for site in sites if pick[site] and not view.blank[site]]
        for old, new in zip(leaving, arriving, strict=True):
            self.press(key_of[old, None], key_of[new, None])
        for control in range(len(sites), len(pick)):
            if (control, None) in key_of:
                self.press(*[key_of[control, None]] * pick[control])
            else:
                self.press(key_of[control, pick[control]])
