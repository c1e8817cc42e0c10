// For the bindings 5: a family of customers, and marshallers for their names.
import { type Marshaller, XmlNode } from 'xmlbind';
import { Name, Postal } from './customers.js';

export class NameExtended extends Name {
  ssn = '';
}

export class NameAliasableMarshallerUnmarshaller implements Marshaller<Name> {
  marshal({ firstName = '', lastName = '' }: Name): XmlNode {
    const node = (localName: string, children: (XmlNode | string)[]) =>
      new XmlNode({ namespace: '', localName }, children);
    return node('name', [node('first-name', [firstName]), node('last-name', [lastName])]);
  }
  unmarshal({ elements: [first, last] }: XmlNode): Name {
    return Object.assign(new Name(), { firstName: first?.text, lastName: last?.text });
  }
}

export class NameMarshaller extends NameAliasableMarshallerUnmarshaller {
  readonly elementName = 'name';
}

export class NameUnmarshaller extends NameMarshaller {}

export class Customer5Base extends Postal {
  name = new Name();
}

export class Customer5 extends Customer5Base {
  customerId = '';
  repeat = false;
  orderCount = 0;
  discount = 1;
  referrals: Customer5Base[] = [];
}

export class Customer5a extends Customer5 {
  sourceCode = '';
}

export class Customer5b extends Customer5 {}

export class Customer5c extends Customer5 {
  qualityCode = 0;
}
