// Property descriptors, for Object.defineProperty(SomeClass.prototype, name, descriptor).

type Owner = Record<string, unknown>;

class Accessor implements PropertyDescriptor {
  readonly configurable = true;

  constructor(
    readonly get: (this: Owner) => unknown,
    readonly set: (this: Owner, value: unknown) => void,
  ) {}
}

/** Stands for a member of a child object, such as "child.keys". A method comes bound to that child. */
export class Alias extends Accessor {
  constructor(path: string) {
    const steps = path.split(".");
    const member = steps.pop() as string;
    const childOf = (owner: Owner) => steps.reduce((parent, step) => parent[step] as Owner, owner);
    super(
      function () {
        const value = childOf(this)[member];
        return typeof value === "function" ? value.bind(childOf(this)) : value;
      },
      function (value) {
        childOf(this)[member] = value;
      },
    );
  }
}

/** A second name for another property of the same object. */
export class Synonym extends Accessor {
  constructor(name: string) {
    super(
      function () {
        return this[name];
      },
      function (value) {
        this[name] = value;
      },
    );
  }
}

/** Overrides a superclass's getter or setter of this name, and makes it an ordinary property of each instance again. */
export class Attribute extends Accessor {
  constructor(name: string) {
    super(
      () => undefined,
      function (value) {
        Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
      },
    );
  }
}
