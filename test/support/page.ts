import { onTestFinished } from "vitest";

/** A page that lasts for one test, with the errors that it logs and the addresses that it asks for. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ reducedMotion: "reduce", ...options });
  const [problems, requests] = [[], []];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page
    .on("pageerror", (error) => problems.push(error.message))
    .on("request", (request) => requests.push(request.url()));
  onTestFinished(() => page.close());
  await page.goto(url);
  return { page, problems, requests };
}
