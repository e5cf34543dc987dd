import { observable, runInAction } from 'mobx';

export interface Notice {
  id: number;
  message: string;
  /** An error stays until it is dismissed. */
  tone: 'success' | 'error';
}

const MOST_SHOWN = 4;

/** The short messages in the corner of the page. */
export class NoticeStore {
  readonly items = observable.array<Notice>([], { deep: false });
  private lastId = 0;

  show(message: string, tone: Notice['tone'] = 'success'): void {
    const others = this.items.filter((notice) => notice.message !== message).slice(1 - MOST_SHOWN);
    runInAction(() => this.items.replace([...others, { id: ++this.lastId, message, tone }]));
  }

  dismiss(notice: Notice): void {
    runInAction(() => this.items.remove(notice));
  }

  clear(): void {
    runInAction(() => this.items.clear());
  }
}
