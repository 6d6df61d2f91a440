/** What the model expects of a call. With no reason against it, it must succeed. */
export class Verdict {
  /** Why it must be refused. */
  faults = [];
  /** Why it may be refused. If it is not, it must still be right. */
  doubts = [];
  /** Set where the manual says that GL alone checks it, or the model cannot know the result, so that the call is not made. */
  unchecked = false;

  refuseIf(condition, reason) {
    if (condition) this.faults.push(reason);
    return Boolean(condition);
  }

  doubtIf(condition, reason) {
    if (condition) this.doubts.push(reason);
    return Boolean(condition);
  }

  /** Makes doubts of the faults that `work` finds, if `condition` holds once it has run. */
  softenIf(condition, work) {
    const before = this.faults.length;
    const result = work();
    if (condition(result)) this.doubts.push(...this.faults.splice(before));
    return result;
  }
}
