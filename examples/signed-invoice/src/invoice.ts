import { XmlElement } from 'xmlbind';

export class Line {
  @XmlElement('Item') item: string;
  @XmlElement('Amount') amount: string;

  constructor(item = '', amount = '0') {
    this.item = item;
    this.amount = amount;
  }
}

// The schema requires a signature. It belongs to the file, so the class has no field for it.
@XmlElement('Invoice', { skip: ['Signature'] })
export class Invoice {
  @XmlElement('Number') number = '';
  @XmlElement('Buyer') buyer = '';
  @XmlElement('Line') lines: Line[] = [];
}
