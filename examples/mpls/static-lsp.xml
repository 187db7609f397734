<!-- A transit router swaps label 3001 for 3002 and sends the packet to 10.2.3.3 on interface 3.
     Indexes and addresses are octet strings, so base64: Cg== is 0x0a, and CgIDAw== is 10.2.3.3. -->
<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
  <MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB">
    <mplsInSegmentTable>
      <mplsInSegmentEntry>
        <mplsInSegmentIndex>Cg==</mplsInSegmentIndex>
        <mplsInSegmentInterface>0</mplsInSegmentInterface>
        <mplsInSegmentLabel>3001</mplsInSegmentLabel>
      </mplsInSegmentEntry>
    </mplsInSegmentTable>
    <mplsOutSegmentTable>
      <mplsOutSegmentEntry>
        <mplsOutSegmentIndex>Cg==</mplsOutSegmentIndex>
        <mplsOutSegmentInterface>3</mplsOutSegmentInterface>
        <mplsOutSegmentTopLabel>3002</mplsOutSegmentTopLabel>
        <mplsOutSegmentNextHopAddrType>ipv4</mplsOutSegmentNextHopAddrType>
        <mplsOutSegmentNextHopAddr>CgIDAw==</mplsOutSegmentNextHopAddr>
      </mplsOutSegmentEntry>
    </mplsOutSegmentTable>
    <mplsXCTable>
      <mplsXCEntry>
        <mplsXCIndex>Cg==</mplsXCIndex>
        <mplsXCInSegmentIndex>Cg==</mplsXCInSegmentIndex>
        <mplsXCOutSegmentIndex>Cg==</mplsXCOutSegmentIndex>
      </mplsXCEntry>
    </mplsXCTable>
  </MPLS-LSR-STD-MIB>
</config>
