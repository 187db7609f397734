<!-- The transit router swaps label 1001 for 1002. -->
<MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB">
  <mplsInSegmentTable>
    <mplsInSegmentEntry>
      <mplsInSegmentIndex>AQ==</mplsInSegmentIndex>
      <mplsInSegmentInterface>0</mplsInSegmentInterface>
      <mplsInSegmentLabel>1001</mplsInSegmentLabel>
    </mplsInSegmentEntry>
  </mplsInSegmentTable>
  <mplsOutSegmentTable>
    <mplsOutSegmentEntry>
      <mplsOutSegmentIndex>AQ==</mplsOutSegmentIndex>
      <mplsOutSegmentInterface>2</mplsOutSegmentInterface>
      <mplsOutSegmentTopLabel>1002</mplsOutSegmentTopLabel>
    </mplsOutSegmentEntry>
  </mplsOutSegmentTable>
  <mplsXCTable>
    <mplsXCEntry>
      <mplsXCIndex>AQ==</mplsXCIndex>
      <mplsXCInSegmentIndex>AQ==</mplsXCInSegmentIndex>
      <mplsXCOutSegmentIndex>AQ==</mplsXCOutSegmentIndex>
      <mplsXCLspId>AAE=</mplsXCLspId>
      <mplsXCLabelStackIndex>AA==</mplsXCLabelStackIndex>
    </mplsXCEntry>
  </mplsXCTable>
</MPLS-LSR-STD-MIB>
