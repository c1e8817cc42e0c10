<?xml version="1.0" encoding="UTF-8"?>
<Invoice xmlns="urn:example:invoice">
  <ID>2027-001</ID>
  <IssueDate>2027-01-04</IssueDate>
  <!-- approved by phone -->
  <Seller>
    <Name>Leaf Ltd</Name>
    <Tax><Scheme>LOCAL</Scheme><Number>0042</Number></Tax>
    <Tax><Scheme>VAT</Scheme><Number>IE123</Number></Tax>
  </Seller>
  <Buyer><Name>Café Nord</Name><Address><Country>DK</Country></Address></Buyer>
  <Totals><Payable currency="EUR">39.80</Payable></Totals>
  <Line><Item>Teapot</Item><Quantity>2</Quantity><Price currency="EUR">19.90</Price></Line>
  <Route xmlns="urn:example:post">7</Route>
</Invoice>
