export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** A text that saves itself half a second after the last edit, one request at a time. */
export class Draft {
  protected text = '';
  protected stored = '';
  private saving = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly fetch: Fetch) {}

  get saved(): boolean {
    return !this.saving && this.text === this.stored;
  }

  edit(text: string): void {
    this.text = text;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.save(), 500);
  }

  async save(): Promise<void> {
    if (this.saving) return;
    this.saving = true;
    while (this.text !== this.stored) {
      const response = await this.fetch('/draft', { method: 'PUT', body: this.text });
      this.acknowledge((await response.json()) as string);
    }
    this.saving = false;
  }

  protected acknowledge(stored: string): void {
    this.stored = stored;
  }
}

/** Takes an edit that was made during a request for saved. */
export class FaultyDraft extends Draft {
  protected override acknowledge(): void {
    this.stored = this.text;
  }
}
