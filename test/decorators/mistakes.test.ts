import { describe, expect, it } from 'vitest';
import { marshal, unmarshal, XmlAttribute, XmlElement, XmlGroup, XmlIDREF, XmlList, XmlText, XmlType } from 'xmlbind';

describe('a decorator in the wrong place', () => {
  it('fails as the class is defined', () => {
    expect(() => {
      class A {
        @XmlElement() static count = 0;
        id = 0;
      }
      return A;
    }).toThrow('count: @XmlElement cannot bind a static member');
    expect(() => {
      class A {
        @XmlAttribute() total(): void {}
      }
      return A;
    }).toThrow('total: @XmlAttribute cannot bind a method');
    expect(() => {
      class A {
        @XmlType() id = 0;
      }
      return A;
    }).toThrow('id: @XmlType belongs on a class');
    expect(() => {
      @XmlText()
      class A {}
      return A;
    }).toThrow('A: @XmlText belongs on a field or an accessor');
    expect(() => {
      class A {
        @XmlElement id = 0;
      }
      return A;
    }).toThrow('@XmlElement needs parentheses');
  });
});

describe('decorators that make no plan', () => {
  class Twice {
    @XmlElement() @XmlAttribute() a = 0;
  }
  class SameName {
    @XmlAttribute('x') a = 0;
    @XmlAttribute('x') b = 0;
  }
  class LoneModifier {
    @XmlList() a = [];
  }
  class Prefixed {
    @XmlElement('p:a') a = 0;
  }
  class NoArrow {
    @XmlElement({ type: String as never }) a = '';
  }
  class NoKey {
    @XmlElement({ type: () => String }) a = new Map();
  }
  class NoList {
    @XmlAttribute({ type: () => String }) a = [];
  }
  class NoId {
    @XmlIDREF() @XmlElement({ type: () => NoId }) a?: NoId;
  }
  class Endless {
    @XmlGroup({ type: () => Endless }) a?: Endless;
  }
  @XmlType({ afterRead: 'chek' })
  class NoHook {}
  @XmlType({ arguments: ['id'] })
  class NoArgument {}
  class Plain {}

  it.each([
    [Twice, 'Twice.a: @XmlElement and @XmlAttribute both bind it'],
    [SameName, 'SameName.b: the attribute x is bound twice'],
    [LoneModifier, 'LoneModifier.a: @XmlList must stand beside'],
    [Prefixed, 'Prefixed.a: "p:a" is not an XML name; leave out the prefix'],
    [NoArrow, 'NoArrow.a: `type` must be a function that gives a class'],
    [NoKey, 'NoKey.a: a Map needs a key; name a property of its items'],
    [NoList, 'NoList.a: one text cannot hold a collection; add @XmlList()'],
    [NoId, 'NoId.a: NoId has no id to refer to'],
    [Endless, 'Endless.a: Endless contains itself with no element in between'],
    [NoHook, 'NoHook: `afterRead` names chek, which is not a method'],
    [NoArgument, 'NoArgument: `arguments` names id, which is not a bound member'],
    [Plain, 'Plain: the class has no decorators'],
  ])('say what to change in %o', (type, message) => {
    expect(() => unmarshal('<a/>', type)).toThrow(message);
  });

  it('ask for a root element', () => {
    class Part {
      @XmlElement() id = 0;
    }
    expect(() => marshal(new Part())).toThrow('Part: the class has no root element; add @XmlElement() to it');
    expect(marshal(new Part(), { element: 'part' })).toBe('<part><id>0</id></part>');
    expect(() => marshal({ id: 0 })).toThrow('expected an instance of a decorated class');
  });

  it('give the namespace of the xml prefix, which no document shows', () => {
    @XmlElement('a')
    class A {
      @XmlAttribute('xml:lang') lang = '';
    }
    expect(() => marshal(new A())).toThrow("state `namespace: 'http://www.w3.org/XML/1998/namespace'`");
  });

  it("ask for the root's namespace", () => {
    @XmlElement('a')
    class A {}
    expect(() => unmarshal('<a xmlns="urn:a"/>', A)).toThrow('bind it with that namespace');
  });
});
