<!-- The tail end pops label 1002. -->
<MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB">
  <mplsInSegmentTable>
    <mplsInSegmentEntry>
      <mplsInSegmentIndex>AQ==</mplsInSegmentIndex>
      <mplsInSegmentInterface>0</mplsInSegmentInterface>
      <mplsInSegmentLabel>1002</mplsInSegmentLabel>
    </mplsInSegmentEntry>
  </mplsInSegmentTable>
  <mplsXCTable>
    <mplsXCEntry>
      <mplsXCIndex>AQ==</mplsXCIndex>
      <mplsXCInSegmentIndex>AQ==</mplsXCInSegmentIndex>
      <mplsXCOutSegmentIndex>AA==</mplsXCOutSegmentIndex>
      <mplsXCLspId>AAE=</mplsXCLspId>
      <mplsXCLabelStackIndex>AA==</mplsXCLabelStackIndex>
    </mplsXCEntry>
  </mplsXCTable>
</MPLS-LSR-STD-MIB>
