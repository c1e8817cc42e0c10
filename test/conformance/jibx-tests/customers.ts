// For the bindings 0 to 4, 9 and 10: one customer, in several shapes.

export class Name {
  firstName?: string;
  lastName?: string;
  private readonly present = { first: false, last: false };

  flagFirst(isPresent: boolean): void {
    this.present.first = isPresent;
  }
  flagLast(isPresent: boolean): void {
    this.present.last = isPresent;
  }
  isLast(): boolean {
    return this.present.last;
  }
}

export class Postal {
  street1 = '';
  city = '';
  state = '';
  zip = '';
  phone = '';
}

export class Customer0 extends Postal {
  name?: Name | null;
}

export class Customer1 extends Postal {
  firstName?: string | null;
  lastName?: string;

  hasName(): boolean {
    return this.firstName !== undefined || this.lastName !== undefined;
  }
}

export class Address {
  street1?: string;
  city?: string;
  state?: string;
  zip?: string;
}

export class Customer2 {
  firstName?: string;
  lastName?: string;
  address?: Address | undefined;
  phone?: string;

  hasName(): boolean {
    return this.firstName !== undefined || this.lastName !== undefined;
  }
  getAddress(): Address | undefined {
    return this.address;
  }
  setAddress(address: Address | undefined): void {
    this.address = address;
  }
}

export class Customer3 extends Postal {
  name?: Name;
  referral?: Customer3;
  oreferral?: unknown;
  orderIds: string[] = [];

  static nameFactory(): Name {
    return new Name();
  }
}

export class Customer4 extends Postal {
  name?: Name;
  oname?: unknown;
  referrals: unknown[] = [];
}

export class Address9 {
  street = '';
  city = '';
  state = '';
  zip = 0;
}

export class Customer9 {
  customerNumber = 0;
  firstName = '';
  lastName = '';
  shipAddress?: Address9;
  billAddress?: Address9;
  phone = '';
  #fake: Address9 | undefined;

  isShipAddress(): boolean {
    return this.shipAddress !== undefined;
  }
  isBillAddress(): boolean {
    return this.billAddress !== undefined;
  }
  isFakeAddress(): boolean {
    return this.#fake !== undefined;
  }
  getFakeAddress(): Address9 | undefined {
    return this.#fake;
  }
  setFakeAddress(address: Address9 | undefined): void {
    this.#fake = address;
  }
}

export class Subscriber9 {
  name = '';
  mailAddress = new Address9();
}

export class Identity10 {
  customerNumber?: number;
}

export class Person10 extends Identity10 {
  firstName = '';
  lastName = '';
}

export class Company10 extends Identity10 {
  name = '';
  taxId = '';
}

export class Marker {}

export class Customer10 {
  identity?: Identity10;
  identity1?: Identity10;
  identity2?: Person10;
  identity3?: Company10;
  street?: string;
  city?: string;
  state?: string;
  zip?: number;
  phone?: string;
  marker?: Marker;
}
