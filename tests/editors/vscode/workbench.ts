// What a user does and sees in VS Code's window.

import assert from "node:assert/strict";
import type { FrameLocator, Locator, Page } from "playwright-core";

import { eventually } from "./support";

const EDITOR = ".editor-instance .monaco-editor";

export class Workbench {
  constructor(readonly page: Page) {}

  async open(name: string): Promise<void> {
    // A new file redraws the explorer's rows, so a click may meet another name.
    await eventually(async () => {
      await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
      await this.page.locator(`${EDITOR}.focused[data-uri$="/${name}"]`).waitFor({ timeout: 5000 });
    });
  }

  async run(command: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${command}`);
    await this.pick(command);
  }

  async pick(label: string): Promise<void> {
    await this.page.locator(".quick-input-list").getByText(label, { exact: true }).first().click();
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.page.keyboard.press("Control+g");
    await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`);
    await this.page.locator(".quick-input-list").getByText(`Go to line ${line} and character ${column}`).waitFor();
    await this.page.keyboard.press("Enter");
    await this.page.locator(`${EDITOR}.focused`).waitFor();
  }

  async showHover(): Promise<void> {
    await this.run("Show or Focus Hover");
  }

  /** Drags the hover's lower edge until all of it shows. */
  async enlargeHover(): Promise<void> {
    const box = await this.page.locator(`${EDITOR} .monaco-resizable-hover:visible`).boundingBox();
    assert.ok(box);
    const [middle, bottom] = [box.x + box.width / 2, box.y + box.height - 1];
    await this.page.mouse.move(middle, bottom);
    await this.page.mouse.down();
    await this.page.mouse.move(middle, bottom + box.height, { steps: 5 });
    await this.page.mouse.up();
  }

  /** Chooses from the light bulb's menu. */
  async act(title: string): Promise<void> {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title });
    // New findings close the menu, so it may have to be opened again.
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      await row.waitFor({ timeout: 3000 });
      // The menu ignores the mouse until it has moved.
      await row.hover({ force: true, timeout: 3000 });
      await row.click({ timeout: 3000 });
    });
  }

  /** Opens the list of completions. */
  async suggest(): Promise<void> {
    // The list closes if the focus is still moving back from a picker, so it may have to be asked for again.
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+Space");
      await this.page.locator(".suggest-widget.visible .label-name").first().waitFor({ timeout: 3000 });
    });
  }

  /** Key by key, so that quotes and brackets close by themselves. `<Tab>` and the like are single keys. */
  async type(keys: string): Promise<void> {
    for (const [key, name] of keys.matchAll(/<([\w+.]+)>|./g)) {
      await (name ? this.page.keyboard.press(name) : this.page.keyboard.type(key));
    }
  }

  /** Types `keys`, and with the arrow keys and Enter takes `label` from the list that opens by itself. */
  async complete(keys: string, label: string): Promise<void> {
    await this.type(keys);
    await this.chooseByKeys(".suggest-widget.visible", ".label-name", (text) => text === label);
  }

  /** Types `keys` to reach a finding, and takes an action from the light bulb's menu without the mouse. */
  async actByKeys(title: RegExp, keys: string): Promise<void> {
    await this.type(keys);
    await eventually(async () => {
      await this.type("<Escape><Control+.>");
      await this.page.locator(".action-widget .title", { hasText: title }).waitFor({ timeout: 3000 });
    });
    await this.chooseByKeys(".action-widget", ".title", (text) => title.test(text));
  }

  private async chooseByKeys(list: string, label: string, isWanted: (text: string) => boolean): Promise<void> {
    await eventually(async () => {
      const rows = await textsOf(this.page.locator(`${list} ${label}`));
      assert.ok(rows.some(isWanted), `the list has ${JSON.stringify(rows)} in:\n${await this.text()}`);
      if (!(await textsOf(this.page.locator(`${list} .focused ${label}`))).some(isWanted)) {
        await this.page.keyboard.press("ArrowDown");
        assert.fail("another row has the focus");
      }
    });
    await this.page.keyboard.press("Enter");
  }

  async showProblems(): Promise<void> {
    await this.run("Problems: Focus on Problems View");
    await this.run("View: Focus Active Editor Group");
  }

  /** The source and code of each row of the Problems view, such as `speclens(json/syntax)`. */
  readonly problems = async (): Promise<string[]> => {
    const rows = await this.page.locator(".markers-panel .marker-message-details-container").all();
    const origins = rows.map(async (row) =>
      (await textsOf(row.locator(".marker-source, .marker-code, .code-link"))).join(" "),
    );
    return (await Promise.all(origins)).sort();
  };

  /** The lines in view, with their inlay hints. */
  readonly text = async (): Promise<string> => {
    const lines = await this.page.locator(`${EDITOR} .view-line`).evaluateAll((elements) =>
      elements.sort((a, b) => (a as HTMLElement).offsetTop - (b as HTMLElement).offsetTop).map((line) => line.textContent),
    );
    return lines.join("\n").replaceAll("\u00a0", " ");
  };

  readonly hover = (): Promise<string> => this.textIn(`${EDITOR} .monaco-hover:visible`);
  readonly status = (): Promise<string> => this.textIn('[id="speclens.speclens.spec"]');
  readonly language = (): Promise<string> => this.textIn('[id="status.editor.mode"]');
  readonly log = (): Promise<string> => this.textIn(".output-view .view-lines");
  readonly notifications = (): Promise<string> => this.textIn(".notification-list-item");
  readonly suggestions = (): Promise<string[]> => textsOf(this.page.locator(".suggest-widget.visible .label-name"));

  readonly outline = (): Promise<string[]> => textsOf(this.page.locator(".outline-tree .monaco-list-row"));
  readonly breadcrumbs = (): Promise<string[]> => textsOf(this.page.locator(".breadcrumbs-control .monaco-breadcrumb-item"));

  /** The page in view, such as a rule's or the extension's. */
  webview(): FrameLocator {
    return this.page.frameLocator("iframe.webview:visible").frameLocator("#active-frame");
  }

  /** Saves docs/NAME.png, if pictures were asked for. */
  async photograph(name: string): Promise<void> {
    if (process.env.SCREENSHOTS) {
      await this.page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
    }
  }

  async clickStatus(): Promise<void> {
    await this.page.locator('[id="speclens.speclens.spec"]').click();
  }

  /** Leaves no editor, menu or notification for the next test. */
  async tidy(): Promise<void> {
    await this.page.keyboard.press("Escape");
    await this.run("Notifications: Clear All Notifications");
    const tabs = this.page.locator(".tabs-container .tab");
    for (let open = await tabs.count(); open > 0; open--) {
      await this.run("View: Revert and Close Editor");
      await eventually(async () => {
        assert.ok((await tabs.count()) < open);
      });
    }
  }

  private async textIn(selector: string): Promise<string> {
    return (await textsOf(this.page.locator(selector))).join("\n");
  }
}

async function textsOf(locator: Locator): Promise<string[]> {
  return (await locator.allInnerTexts()).map((text) => text.replaceAll("\u00a0", " ").trim());
}
